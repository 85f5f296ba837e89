#include "import/drawing.hpp"

#include <fmt/format.h>

#include "base/limits.hpp"
#include "import/doors.hpp"
#include "import/edges.hpp"
#include "import/entrances.hpp"
#include "import/outlines.hpp"
#include "import/scale.hpp"

namespace throng::imports {
namespace {

using world::area_of;
using world::Lines;

void rescale(Roles& roles, double scale, double limit, const PlanFile& file) {
  for (Figures* figures : roles.all()) {
    figures->for_each_point([&](world::Point& point) {
      point = point * scale;
      if (!(std::abs(point.x) < limit && std::abs(point.y) < limit)) {
        file.where().fail(fmt::format("a point lies more than {:g} m from zero, which is the limit",
                                      limits::coordinate));
      }
    });
  }
}

/// A window matters only where it fills a gap. One that is drawn on a wall would just roughen it.
void drop_windows_on_walls(Roles& roles) {
  constexpr double reach = 0.16, step = 0.1, widest = 20;
  if (roles.shut.lines.empty()) return;
  const EdgeIndex walls(edges_of((roles.walls.empty() ? roles.floor : roles.walls).outlines()));
  const auto is_on_a_wall = [&](const Edge& edge) {
    if (edge.length() > widest) return false;
    const int steps = 1 + static_cast<int>(edge.length() / step);
    for (int k = 0; k <= steps; ++k) {
      const double share = static_cast<double>(k) / steps;
      if (!walls.has_edge_within(edge.from + (edge.to - edge.from) * share, reach)) return false;
    }
    return true;
  };
  std::erase_if(roles.shut.lines, [&](const std::vector<world::Point>& line) {
    return std::ranges::all_of(edges_of(line), is_on_a_wall);
  });
}

/// Takes the door symbols out of the walls, to which it adds what is shut.
Doors open_doors(Roles& roles) {
  Figures fixed = roles.shut;
  fixed.append({roles.floor.lines, roles.walls.hatches});
  fixed.append({{}, roles.walls.bands});
  Doors doors = find_doors(roles.walls.lines, roles.doors.lines, fixed.outlines());
  roles.walls.lines = std::move(doors.walls);
  roles.walls.append(roles.shut);
  return doors;
}

/// The floor's own outlines, or else its hatches.
Lines floor_lines(const Figures& floor, const PlanFile& file) {
  if (!floor.lines.empty() && !floor.hatches.empty()) {
    file.warnings.push_back(file.where().say(
        "left out: the hatches on the floor's layers; if they are solid, move them to a layer "
        "that the key walls of [world] lists"));
  }
  return floor.lines.empty() ? floor.outlines() : floor.lines;
}

/// Takes marks before open entrances, but not those that lie deep in a building which has
/// entrances. Hidden marks and signs are the last resort.
void choose_exits(Plan& plan, const Roles& roles, const Polygons& building, const Polygons& solids,
                  const Doors& doors, double gap) {
  const auto marked = [&](const Figures& marks) {
    return exits_of(marks.outlines(), plan.walkable, gap);
  };
  plan.exits = marked(roles.exits);
  plan.false_exits = marked(roles.signs);
  const Polygons core = plan.exits.empty() ? Polygons{} : world::grown(building, -thickest_wall);
  const auto deep = std::ranges::stable_partition(plan.exits, [&](const world::Polygon& mark) {
    return !world::without({mark}, core).empty();
  });
  if (plan.exits.empty() || !deep.empty()) {
    Polygons entrances = open_entrances(building, solids, doors.doorways, plan.walkable);
    if (!entrances.empty()) {
      std::ranges::move(deep, std::back_inserter(plan.false_exits));
      plan.exits.erase(deep.begin(), deep.end());
    }
    if (plan.exits.empty()) plan.exits = std::move(entrances);
  }
  if (plan.exits.empty()) plan.exits = marked(roles.hidden_exits);
  if (plan.exits.empty()) std::swap(plan.exits, plan.false_exits);
  plan.false_exits = world::united(std::move(plan.false_exits));
}

/// Of ground that walls part from the largest piece and from every exit.
void warn_of_shut_rooms(const Plan& plan, const PlanFile& file) {
  // Most plans have a few shafts and cupboards with no door, which deserve no warning.
  constexpr double large_share = 0.2, least_room = 2;
  const Polygons ground =
      plan.indoors.empty() ? plan.walkable : world::common(plan.indoors, plan.walkable);
  const auto largest = std::ranges::max_element(
      ground, {}, [](const world::Polygon& part) { return area_of(part); });
  double shut = 0;
  for (auto part = ground.begin(); part != ground.end(); ++part) {
    if (part != largest && area_of(*part) > least_room &&
        world::common(plan.exits, {*part}).empty()) {
      shut += area_of(*part);
    }
  }
  if (shut > large_share * area_of(ground)) {
    file.warnings.push_back(file.where().say(fmt::format(
        "walls shut off {:.0f} of its {:.0f} m²: if some are doors or furniture, list only the "
        "layers of real walls in the key walls of [world]",
        shut, area_of(ground))));
  }
}

}  // namespace

void Figures::append(const Figures& more) {
  lines.insert(lines.end(), more.lines.begin(), more.lines.end());
  hatches.insert(hatches.end(), more.hatches.begin(), more.hatches.end());
  bands.insert(bands.end(), more.bands.begin(), more.bands.end());
}

Lines Figures::outlines() const {
  Lines all = lines;
  for (const Fill& hatch : hatches) {
    all.insert(all.end(), hatch.begin(), hatch.end());
  }
  return all;
}

Plan plan_of(const Drawing& drawing, const PlanFile& file) {
  Roles roles = find_roles(drawing, file);
  rescale(roles, 1, limits::coordinate / limits::min_scale, file);
  rescale(roles, scale_of(drawing, roles, file), limits::coordinate, file);
  Figures all;
  for (const Figures* figures : roles.all()) {
    if (figures != &roles.doors && figures != &roles.hidden_exits) all.append(*figures);
  }
  check_crossings(all.outlines(), file);

  if (!file.options.walls) drop_windows_on_walls(roles);
  const Doors doors = open_doors(roles);
  Plan plan;
  if (!roles.paper.empty()) {
    plan.indoors = building_on(world::box_of(roles.paper.lines),
                               world::thickened(roles.walls.outlines(), line_width));
    roles.walls.append(roles.paper);
  }
  const Polygons floor = floor_of(floor_lines(roles.floor, file), roles.walls.outlines(), file);
  const Polygons solids =
      world::without(solids_of(roles.walls, roles.obstacles, floor, file), doors.cuts);
  plan.walkable = world::without(floor, solids);
  std::erase_if(plan.walkable, [](const world::Polygon& part) { return area_of(part) < 0.1; });

  const double gap = file.options.gap.value_or(default_gap);
  plan.starts = areas_of(roles.starts.outlines(), gap);
  choose_exits(plan, roles, plan.indoors.empty() ? floor : plan.indoors, solids, doors, gap);
  if (!file.options.walls && !roles.walls.empty()) warn_of_shut_rooms(plan, file);
  return plan;
}

}  // namespace throng::imports
