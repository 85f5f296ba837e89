#include "import/streets/entrances.hpp"

namespace throng::imports {
namespace {

using world::Point;

/// People come and go this far in front of a door. Metres.
constexpr double doorstep = 0.45;

bool is_paved(const Town& town, Point goal, Point step) {
  return town.kerbs.clearance(goal, step, 1) > doorstep / 2;
}

bool attach(const Town& town, Streets::Goal& goal, Point door) {
  const Point step = door + (goal.place - door) * (doorstep / distance(goal.place, door));
  const bool serves = !goal.entrance &&
                      (town.is_mapped ? town.walls.clearance(goal.place, step, 1) > doorstep / 2 &&
                                            town.roads.clearance(goal.place, step, 2) >= 2 &&
                                            !is_at_edge_of(town.box, door)
                                      : is_paved(town, goal.place, step));
  goal.entrance = serves ? step : goal.entrance;
  return serves;
}

}  // namespace

void add_entrances(const Town& town, const std::vector<Point>& given, Streets& streets) {
  Squares filed(town.box, goal_spacing);
  for (std::size_t goal = 0; goal < streets.goals.size(); ++goal) {
    filed.add(static_cast<int>(goal), streets.goals[goal].place, streets.goals[goal].place);
  }
  int attached = 0;
  for (const Point entrance : given) {
    const Point door = town.walls.nearest(entrance, 1).value_or(entrance);
    std::vector<std::pair<double, std::size_t>> goals;
    filed.for_each_near(door, door, goal_spacing, [&](int goal) {
      goals.emplace_back(distance(door, streets.goals[static_cast<std::size_t>(goal)].place), goal);
    });
    std::ranges::sort(goals);
    attached += std::ranges::any_of(goals,
                                    [&](const auto& goal) {
                                      return goal.first > 0 && goal.first < goal_spacing &&
                                             attach(town, streets.goals[goal.second], door);
                                    })
                    ? 1
                    : 0;
  }
  // One to a few hundred metres of pavement would keep people walking for too long.
  constexpr std::size_t most_goals_for_each = 20;
  if (static_cast<std::size_t>(attached) * most_goals_for_each >= streets.goals.size()) {
    return;
  }
  const double reach = town.is_mapped ? goal_spacing : town.settings.pavement;
  bool is_next = true;
  for (Streets::Goal& goal : streets.goals) {
    if (const auto door = town.walls.nearest(goal.place, reach); door && !goal.is_corner) {
      is_next = !(is_next && attach(town, goal, *door));
    }
  }
}

world::Polygons paths_to_entrances(const Town& town, const Streets& streets) {
  constexpr double half_width = 0.8;
  world::Polygons paths;
  for (const Streets::Goal& goal : streets.goals) {
    if (goal.entrance && !is_paved(town, goal.place, *goal.entrance)) {
      paths.push_back(strip(goal.place,
                            *goal.entrance + direction(goal.place, *goal.entrance) * doorstep,
                            half_width));
    }
  }
  return paths.empty() ? paths : world::common(town.open, world::united(std::move(paths)));
}

}  // namespace throng::imports
