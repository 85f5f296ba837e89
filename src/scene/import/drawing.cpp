#include "scene/import/drawing.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "scene/import/paths.hpp"
#include "scene/limits.hpp"
#include "scene/text.hpp"

namespace throng::scene {
namespace {

using overlay::Lines;

/// Of a wall that is drawn as one line. Metres.
constexpr double line_width = 0.1;

struct Roles {
  Lines floor, walls, exits, starts;
};

bool has_word(const Names& names, std::initializer_list<const char*> words) {
  return std::ranges::any_of(names, [&](const std::string& name) {
    return std::ranges::any_of(words, [folded = fold(name)](const char* word) {
      return folded.find(word) != std::string::npos;
    });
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
    Lines* role = nullptr;
    if (options.walls && shares_a_name(names, *options.walls)) {
      role = &roles.walls;
    } else if (options.floor && shares_a_name(names, *options.floor)) {
      role = &roles.floor;
    } else if (is_shown && has_word(names, {"exit"})) {
      role = &roles.exits;
    } else if (is_shown && has_word(names, {"distribution"})) {
      role = &roles.starts;
    } else if (is_shown && !options.walls &&
               has_word(names, {"wall", "obstacle", "column", "pillar", "furniture"})) {
      role = &roles.walls;
    } else if (is_shown && !options.floor && has_word(names, {"walkable", "floor"})) {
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

/// A ring within another is a hole in it, and one within that is floor again.
Polygons nest(std::vector<world::Ring> rings) {
  const auto size = [](const world::Ring& ring) { return std::abs(overlay::signed_area(ring)); };
  std::ranges::stable_sort(rings, std::greater{}, size);
  Polygons all;
  for (world::Ring& ring : rings) {
    Polygons part = overlay::united({{{std::move(ring)}}});
    const double area = overlay::area_of(part);
    if (!all.empty() && overlay::area_of(overlay::common(all, part)) > 0.999 * area &&
        area < 0.999 * overlay::area_of(all)) {
      all = overlay::without(all, part);
    } else {
      all.insert(all.end(), part.begin(), part.end());
      all = overlay::united(std::move(all));
    }
  }
  return all;
}

Polygons areas_of(const Lines& lines, double gap) {
  Polygons parts;
  for (world::Ring& ring : close_rings(lines, gap).rings) {
    parts.push_back({{std::move(ring)}});
  }
  return overlay::united(std::move(parts));
}

/// What the lines go round, once gaps of that width are bridged.
Polygons enclosed_by(const Lines& lines, double gap) {
  const double reach = std::max(gap, line_width);
  return overlay::grown(overlay::without_holes(overlay::thickened(lines, reach)),
                        -reach / 2 - 0.002);
}

Polygons floor_of(const Roles& roles, const PlanFile& file) {
  constexpr std::size_t most_rings = 2000;
  const Lines& lines = roles.floor.empty() ? roles.walls : roles.floor;
  Rings outlines = close_rings(roles.floor, 0.001);
  if (outlines.rings.size() > most_rings) {
    file.where().fail(
        fmt::format("its floor has more than {} outlines, which is the limit: put obstacles on a "
                    "layer for walls",
                    most_rings));
  }
  if (outlines.open.empty() && !outlines.rings.empty()) {
    return nest(std::move(outlines.rings));
  }
  const world::Box box = overlay::box_of(lines);
  const auto is_a_floor = [&](const Polygons& area) {
    return overlay::area_of(area) > 0.15 * box.width() * box.height();
  };
  if (Polygons floor = enclosed_by(lines, file.options.gap); is_a_floor(floor)) {
    return floor;
  }
  double gap = 0.25;
  while (gap < 8 && (gap <= file.options.gap || !is_a_floor(enclosed_by(lines, gap)))) {
    gap *= 2;
  }
  throw Ambiguity(file.where(),
                  "it has no closed outline, unless gaps between its lines are bridged or floor "
                  "names another layer",
                  "gap", fmt::format("{}", gap));
}

}  // namespace

Plan plan_of(const Drawing& drawing, const PlanFile& file) {
  Roles roles = find_roles(drawing, file);
  const double unit = unit_of(drawing, roles, file);
  for (Lines* lines : {&roles.floor, &roles.walls, &roles.exits, &roles.starts}) {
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
  const Polygons floor = floor_of(roles, file);
  // A closed wall is solid, unless it is large enough to be a room or the building itself.
  Lines thin;
  Polygons solids;
  for (std::vector<world::Point>& line : roles.walls) {
    const double area =
        distance(line.front(), line.back()) < 0.001 ? std::abs(overlay::signed_area(line)) : 0;
    if (area > 0 && (!roles.floor.empty() || area < 0.3 * overlay::area_of(floor))) {
      solids.push_back({{std::move(line)}});
    } else {
      thin.push_back(std::move(line));
    }
  }
  std::ranges::move(overlay::thickened(thin, line_width), std::back_inserter(solids));
  Plan plan{overlay::without(floor, overlay::united(std::move(solids)))};
  std::erase_if(plan.walkable,
                [](const world::Polygon& part) { return overlay::area_of(part) < 0.1; });
  plan.exits = areas_of(roles.exits, file.options.gap);
  plan.starts = areas_of(roles.starts, file.options.gap);
  return plan;
}

}  // namespace throng::scene
