#include "scene/import/drawing.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "scene/import/outlines.hpp"
#include "scene/limits.hpp"
#include "scene/text.hpp"

namespace throng::scene {
namespace {

using overlay::Lines;

struct Roles {
  Lines floor, walls, exits, starts;
  Lines obstacles;  ///< Walls that are solid if closed, however large.
};

bool has_word(const Names& names, std::initializer_list<const char*> words) {
  return std::ranges::any_of(names, [&](const std::string& name) {
    return std::ranges::any_of(words, [folded = fold(name)](const char* word) {
      return folded.find(word) != std::string::npos;
    });
  });
}

/// "Ground floor" names a storey, with all that is on it.
bool names_a_floor(const Names& names) {
  return has_word(names, {"walkable"}) || std::ranges::any_of(names, [](const std::string& name) {
           const std::string folded = fold(name);
           return folded == "floor" || folded.ends_with("-floor") || folded.ends_with("_floor");
         });
}

bool shares_a_name(const Names& a, const Names& b) {
  return std::ranges::find_first_of(a, b, {}, fold, fold) != a.end();
}

void check_names(const Drawing& drawing, const PlanFile& file) {
  std::set<std::string> all;
  for (const auto& entry : drawing.lines) {
    all.insert(entry.first.begin(), entry.first.end());
  }
  const Names known(all.begin(), all.end());
  for (const auto& [key, names] :
       {std::pair{"floor", file.options.floor}, {"walls", file.options.walls}}) {
    for (const std::string& name : names.value_or(Names{})) {
      if (!shares_a_name({name}, known)) {
        file.where().fail(fmt::format("{} in [world] names {}, on which nothing is drawn: {}", key,
                                      quote(name), suggest(name, known)));
      }
    }
  }
}

Roles find_roles(const Drawing& drawing, const PlanFile& file) {
  check_names(drawing, file);
  const PlanOptions& options = file.options;
  Roles roles;
  Lines others;
  std::set<std::string> unused;
  for (const auto& [names, lines] : drawing.lines) {
    const bool is_shown = !shares_a_name(names, drawing.hidden);
    const bool is_solid = has_word(names, {"obstacle", "column", "pillar", "furniture"});
    Lines* role = nullptr;
    if (options.walls && shares_a_name(names, *options.walls)) {
      role = is_solid ? &roles.obstacles : &roles.walls;
    } else if (options.floor && shares_a_name(names, *options.floor)) {
      role = &roles.floor;
    } else if (is_shown && has_word(names, {"exit"})) {
      role = &roles.exits;
    } else if (is_shown && has_word(names, {"distribution"})) {
      role = &roles.starts;
    } else if (is_shown && !options.walls && (is_solid || has_word(names, {"wall"}))) {
      role = is_solid ? &roles.obstacles : &roles.walls;
    } else if (is_shown && !options.floor && names_a_floor(names)) {
      role = &roles.floor;
    } else {
      unused.insert(names.empty() ? "unnamed lines" : quote(names.back()));
      role = is_shown ? &others : nullptr;
    }
    if (role != nullptr) {
      role->insert(role->end(), lines.begin(), lines.end());
    }
  }
  if (roles.floor.empty() && roles.walls.empty()) {
    roles.walls = std::move(others);
  } else if (!unused.empty() && !options.walls) {
    file.warnings.push_back(file.where().say(fmt::format(
        "left out: {}; to take any for walls, list all that are in the key walls of [world]",
        excerpt(fmt::format("{}", fmt::join(unused, ", ")), 300))));
  }
  if (roles.floor.empty() && roles.walls.empty()) {
    std::swap(roles.walls, roles.obstacles);
  }
  if (roles.floor.empty() && roles.walls.empty()) {
    file.where().fail(
        "it shows no lines: draw the outline of the floor, or name a hidden layer with floor or "
        "walls in [world]");
  }
  return roles;
}

double unit_of(const Drawing& drawing, const Roles& roles, const PlanFile& file) {
  constexpr double least_side = 2, usual_side = 40;
  const world::Box box = overlay::box_of(roles.floor.empty() ? roles.walls : roles.floor);
  const double side = std::max(box.width(), box.height());
  const auto fits = [&](double unit) {
    return side * unit >= least_side && side * unit <= limits::world_side;
  };
  if (drawing.unit && fits(*drawing.unit)) {
    return file.options.scale.value_or(*drawing.unit);
  }
  const double usual = side > 2000 ? 0.001 : (side > 300 ? usual_side / side : 1);
  const double guess = drawing.hinted_unit && fits(*drawing.hinted_unit)
                           ? *drawing.hinted_unit
                           : (fits(usual) ? usual : usual_side / std::max(side, 1e-9));
  return file.scale(drawing.unit
                        ? fmt::format("by its own units it is {:.4g} m long, which no plan is",
                                      side * *drawing.unit)
                        : "it does not say how many metres a unit is",
                    guess);
}

}  // namespace

Plan plan_of(const Drawing& drawing, const PlanFile& file) {
  Roles roles = find_roles(drawing, file);
  const double unit = unit_of(drawing, roles, file);
  for (Lines* lines : {&roles.floor, &roles.walls, &roles.obstacles, &roles.exits, &roles.starts}) {
    for (std::vector<world::Point>& line : *lines) {
      for (world::Point& point : line) {
        point = point * unit;
        if (!(std::abs(point.x) < limits::coordinate && std::abs(point.y) < limits::coordinate)) {
          file.where().fail(fmt::format(
              "a point lies more than {:g} m from zero, which is the limit", limits::coordinate));
        }
      }
    }
  }
  check_crossings({&roles.floor, &roles.walls, &roles.obstacles, &roles.exits, &roles.starts},
                  file);
  const Polygons floor = floor_of(roles.floor, roles.walls, file);
  Plan plan{overlay::without(floor, solids_of(roles.walls, roles.obstacles, floor))};
  std::erase_if(plan.walkable,
                [](const world::Polygon& part) { return overlay::area_of(part) < 0.1; });
  plan.exits = exits_of(roles.exits, plan.walkable, file.options.gap);
  plan.starts = areas_of(roles.starts, file.options.gap);
  return plan;
}

}  // namespace throng::scene
