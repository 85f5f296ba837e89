#include "viewer/draw/run_overlays.hpp"

#include <algorithm>
#include <utility>

#include "base/people.hpp"
#include "viewer/palette.hpp"

namespace throng::viewer {
namespace {

void add_markers(const Simulation& run, const SceneInfo& scene, const View& view, Size size,
                 Marks& marks) {
  // More would be a haze, and slow.
  constexpr float widest = 45;
  constexpr Colour ink{20, 40, 150};
  const glm::vec2 middle(size.width / 2, size.height / 2);
  const glm::vec2 centre = view.ground_under(middle, size).value_or(view.eye);
  const float pixels_per_metre =
      view.magnification(size) / std::max(glm::distance(view.eye, {centre, 0}), 1.0F);
  const float width = std::clamp(0.07F * pixels_per_metre, 1.2F, 4.0F);
  for (const Point marker : run.markers(to_scene(centre, scene.origin), widest)) {
    marks.dot(to_local(marker, scene.origin), width, ink);
  }
}

}  // namespace

void RunOverlays::add(Playback& playback, const Overlays& wanted, Size size, Shot& shot,
                      Marks& marks) {
  const Simulation* const run = playback.simulation();
  if (run == nullptr) return;
  const SceneInfo& scene = playback.info();
  if (wanted.pressure) {
    if (std::exchange(pressures_step_, playback.state()) != playback.state())
      copy_pressures(*run, scene);
    shot.pressures = pressures_ ? &*pressures_ : nullptr;
    shot.greatest_pressure = greatest_pressure_;
  }
  if (wanted.markers) add_markers(*run, scene, shot.view, size, marks);
  if (wanted.routes) {
    const auto second = static_cast<std::int64_t>(run->time());
    if (std::exchange(routes_second_, second) != second) copy_routes(*run, scene);
    for (const auto& [colour, points] : routes_) marks.line(points, 2, colour);
  }
}

void RunOverlays::copy_pressures(const Simulation& run, const SceneInfo& scene) {
  const std::vector<GridCell> cells = run.pressure_report() ? run.grid() : std::vector<GridCell>{};
  pressures_.reset();
  if (cells.empty()) return;
  pressures_ = pressure_map(scene, cells);
  greatest_pressure_ =
      std::max(greatest_pressure_, std::ranges::max(cells, {}, &GridCell::pressure).pressure);
}

void RunOverlays::copy_routes(const Simulation& run, const SceneInfo& scene) {
  // The same people for as long as they stay, so that the lines do not flicker.
  constexpr std::size_t most = 80;
  std::vector<std::int32_t> ids;
  for (const Person& person : run.frame().people) ids.push_back(person.id);
  const auto chosen_end = ids.begin() + static_cast<std::ptrdiff_t>(std::min(most, ids.size()));
  std::ranges::nth_element(ids, chosen_end, {}, [](std::int32_t id) {
    return static_cast<std::uint32_t>(id) * 0x9E3779B9U;
  });
  ids.erase(chosen_end, ids.end());
  std::ranges::sort(ids);
  routes_.clear();
  for (const std::vector<Point>& route : run.routes(ids)) {
    const Colour colour =
        crowd_colours[crowd_of(scene, ids[routes_.size()]) % crowd_colours.size()];
    auto& points = routes_.emplace_back(colour, std::vector<glm::vec2>{}).second;
    for (const Point point : route) points.push_back(to_local(point, scene.origin));
  }
}

}  // namespace throng::viewer
