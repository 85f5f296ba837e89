#include "api/overlays.hpp"

#include <algorithm>
#include <utility>

#include "reference/stages.hpp"

namespace throng::api {
namespace {

using reference::Vec;

Point in_scene(const reference::Setting& setting, Vec local) {
  return {local.x + setting.scene.origin.x, local.y + setting.scene.origin.y};
}

}  // namespace

std::vector<std::vector<Point>> trace_routes(const reference::Setting& setting,
                                             reference::Jams jams,
                                             const std::vector<kernels::Walk>& walks, int step,
                                             const std::vector<engine::Progress>& people) {
  constexpr double pace = 0.4;  // Metres.
  constexpr int most_paces = 750;
  reference::State ghosts{{}, std::move(jams)};
  for (std::size_t k = 0; k < walks.size(); ++k) {
    ghosts.features.walks.resize(static_cast<std::size_t>(people[k].id));
    ghosts.features.walks.push_back(walks[k]);
  }
  std::vector<std::vector<Point>> routes;
  for (const engine::Progress& person : people) {
    const Vec place = reference::widen(person.position);
    ghosts.crowd.agents.push_back(
        reference::newcomer(setting, {person.id, 0, person.leg, person.profile, 1}, place, 0));
    routes.push_back({in_scene(setting, place)});
  }
  const auto route_of = [&](const reference::Agent& ghost) -> std::vector<Point>& {
    return routes[static_cast<std::size_t>(
        std::ranges::find(people, ghost.id, &engine::Progress::id) - people.begin())];
  };
  for (int paces = 0; paces < most_paces && !ghosts.crowd.agents.empty(); ++paces) {
    ghosts.crowd.step = step;
    reference::decide(setting, ghosts);
    for (reference::Agent& ghost : ghosts.crowd.agents) {
      ghost.speed = pace / setting.dt;
      ghost.move = pace * ghost.desired;
      reference::Judge unheeded(setting.coarse);
      const Vec end = reference::slide(setting, ghost, unheeded);
      ghost.move = end - std::exchange(ghost.position, end);
    }
    reference::retire(setting, ghosts);
    std::erase_if(ghosts.crowd.agents, [](const reference::Agent& ghost) {
      return ghost.leg < 0 || (ghost.arrived == 0 && ghost.move.norm() < pace / 100);
    });
    for (const reference::Agent& ghost : ghosts.crowd.agents) {
      route_of(ghost).push_back(in_scene(setting, ghost.position));
    }
  }
  return routes;
}

std::vector<Point> find_markers(const reference::Setting& setting, const bake::Canvas& paint,
                                int step, Point centre, double radius) {
  const Vec middle{centre.x - setting.scene.origin.x, centre.y - setting.scene.origin.y};
  const world::Region& ground = setting.scene.ground.region();
  const world::Box& box = ground.box();
  const reference::MarkerField field(setting, paint, step);
  // The field knows only the world's box and a margin, so it is asked a small square at a time.
  constexpr double side = 3;
  std::vector<Point> found;
  for (double y = std::max(box.low.y, middle.y - radius);
       y < std::min(box.high.y, middle.y + radius); y += side) {
    for (double x = std::max(box.low.x, middle.x - radius);
         x < std::min(box.high.x, middle.x + radius); x += side) {
      const Vec high{std::min(x + side, box.high.x), std::min(y + side, box.high.y)};
      for (const Vec marker : field.near(0.5 * (Vec{x, y} + high), 0.71 * side)) {
        if (marker.x >= x && marker.x < high.x && marker.y >= y && marker.y < high.y &&
            (marker - middle).norm() <= radius && ground.contains({marker.x, marker.y})) {
          found.push_back(in_scene(setting, marker));
        }
      }
    }
  }
  return found;
}

}  // namespace throng::api
