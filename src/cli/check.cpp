#include <fmt/core.h>

#include <cmath>

#include "base/setup_stage.hpp"
#include "cache/formats.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/setup_progress.hpp"
#include "cli/words.hpp"
#include "export/picture_files.hpp"
#include "export/table_writers.hpp"
#include "throng/error.hpp"
#include "viewer/plot.hpp"

namespace throng::cli {
namespace {

void write_survey(const CheckRequest& request, const Scene& scene) {
  begin_stage("surveying the ground");
  const Survey found = survey(scene);
  if ((request.streets || request.districts) && found.streets.empty())
    throw InputError("--streets and --districts: the scene has no [city]");
  if (request.plot) {
    const viewer::Image image =
        viewer::plot_survey(scene.info(), found, request.size, request.scene.filename().string());
    write_file(*request.plot, exports::to_png({image.size.width, image.size.height, image.rgb}));
  }
  if (request.streets) write_file(*request.streets, exports::streets_table(found));
  if (request.districts) write_file(*request.districts, exports::districts_table(found));
}

}  // namespace

ExitStatus execute(const CheckRequest& request) {
  if (request.plot && cache::ending_of(*request.plot) != ".png")
    throw InputError("--plot: the name of the picture must end in .png");
  const std::vector<std::filesystem::path> outputs = request.outputs();
  SetupProgress setup(request.scene);
  const Scene scene = Scene::load(request.scene);
  if (!outputs.empty()) write_survey(request, scene);
  setup.finish();
  print_warnings(scene.info());
  const SceneInfo& info = scene.info();

  std::string text = fmt::format("{} is ready to run.\n", request.scene.string());
  text += fmt::format("world   {:.1f} x {:.1f} m from ({:.1f}, {:.1f}), {} m² walkable, {}\n",
                      info.max_x - info.min_x, info.max_y - info.min_y, info.min_x, info.min_y,
                      grouped(std::llround(info.walkable_area)), counted(info.walls, "wall"));
  const Set& set = info.set;
  if (info.geographic_origin)
    text += fmt::format("map     (0, 0) is at longitude {}, latitude {}\n",
                        info.geographic_origin->x, info.geographic_origin->y);
  if (!set.buildings.empty())
    text += fmt::format("town    {}, {}\n", counted(std::ssize(set.buildings), "building"),
                        counted(std::ssize(set.crossings), "crossing"));
  if (const Terrain& terrain = set.scenery.terrain; !terrain.heights.empty())
    text += fmt::format("heights from {:.1f} to {:.1f} m\n", terrain.lowest,
                        std::ranges::max(terrain.heights));
  if (const auto& own = set.character)
    text += fmt::format("figure  {}, {}, a stride of {:.3g} m\n",
                        counted(std::ssize(own->corners) / 3, "triangle"),
                        counted(std::ssize(own->joints), "joint"), own->stride);
  text += fmt::format("time    up to {} s in steps of {} s, seed {}\n", info.duration,
                      info.time_step, info.seed);
  text += fmt::format("goals   {}\n", info.goals.empty() ? "none" : listed(info.goals));
  if (!info.obstacles.empty())
    text += fmt::format("moving  {}\n", info.obstacles.size() > 20
                                            ? counted(std::ssize(info.obstacles), "obstacle")
                                            : listed(info.obstacles));
  if (info.cells > 0)
    text += fmt::format("rooms   {}, joined by {}\n", grouped(info.cells),
                        counted(info.portals, "opening"));
  for (const auto& [label, names] : {std::pair{"doors  ", &info.doors},
                                     {"signals", &info.signals},
                                     {"states ", &info.states},
                                     {"places ", &info.places},
                                     {"lines  ", &info.lines},
                                     {"areas  ", &info.areas}}) {
    if (!names->empty()) text += fmt::format("{} {}\n", label, listed(*names));
  }
  std::vector<std::string> cameras;
  for (const Camera& camera : info.set.cameras) cameras.push_back(camera.name);
  if (!cameras.empty()) text += fmt::format("cameras {}\n", listed(cameras));
  if (!info.markers.empty()) text += fmt::format("markers {}\n", info.markers);
  text += fmt::format("crowds   {} in all\n", people_text(info.people));
  for (const CrowdInfo& crowd : info.crowds) {
    text += fmt::format("  {}: {}", crowd.name, people_text(crowd.people));
    if (crowd.people > 0) {
      text += fmt::format(" (ids {} to {})", crowd.first_id, crowd.first_id + crowd.people - 1);
    }
    text += fmt::format(", {}, {}\n", crowd.model, crowd.destination);
  }
  print_report(text, outputs);
  return ExitStatus::done;
}

}  // namespace throng::cli
