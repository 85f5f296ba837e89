#include <fmt/core.h>

#include <cmath>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/words.hpp"

namespace throng::cli {

ExitStatus execute(const CheckRequest& request) {
  const Scene scene = Scene::load(request.scene);
  print_warnings(scene.info());
  const SceneInfo& info = scene.info();

  std::string text = fmt::format("{} is ready to run.\n", request.scene.string());
  text += fmt::format("world   {:.1f} x {:.1f} m from ({:.1f}, {:.1f}), {} m² walkable, {}\n",
                      info.max_x - info.min_x, info.max_y - info.min_y, info.min_x, info.min_y,
                      grouped(std::llround(info.walkable_area)), counted(info.walls, "wall"));
  text += fmt::format("time    up to {} s in steps of {} s, seed {}\n", info.duration,
                      info.time_step, info.seed);
  text += fmt::format("goals   {}\n", info.goals.empty() ? "none" : listed(info.goals));
  if (!info.obstacles.empty()) text += fmt::format("moving  {}\n", listed(info.obstacles));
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
  print_result(text);
  return ExitStatus::done;
}

}  // namespace throng::cli
