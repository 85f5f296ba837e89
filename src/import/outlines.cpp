#include "import/outlines.hpp"

#include <fmt/format.h>

#include "base/limits.hpp"
#include "import/edges.hpp"
#include "import/entrances.hpp"
#include "import/paths.hpp"

namespace throng::imports {
namespace {

using world::Lines;
using world::Point;

/// Of the length of the walls: leaving out so much deserves a warning. Less may be a porch or a
/// fence.
constexpr double large_share = 0.15;

double size_of(const world::Ring& ring) { return std::abs(world::signed_area(ring)); }

/// Judged by points just inside `inner`, since the two may share an edge.
bool lies_within(const world::Region& inner, const world::Region& outer) {
  if (std::abs(inner.area()) > 0.999 * std::abs(outer.area()) ||
      !inner.box().overlaps(outer.box())) {
    return false;
  }
  for (const double share : {0.02, 0.49, 0.98}) {
    const double y = inner.box().low.y + share * inner.box().height();
    const std::vector<double> xs = inner.crossings(y);
    for (std::size_t k = 0; k < xs.size() - xs.size() % 2; ++k) {
      if (!outer.contains({std::lerp(xs[k], xs[k ^ 1U], 0.02), y})) {
        return false;
      }
    }
  }
  return true;
}

/// A ring within another is a hole in it, and one within that is floor again.
Polygons nest(std::vector<world::Ring> rings, const PlanFile& file) {
  constexpr std::size_t most_rings = 2000;
  if (rings.size() > most_rings) {
    file.where().fail(
        fmt::format("its floor, or a hatch, has more than {} outlines, which is the limit: put "
                    "obstacles on a layer for walls",
                    most_rings));
  }
  std::ranges::stable_sort(rings, std::greater{}, size_of);
  std::vector<std::pair<world::Region, std::size_t>> placed;
  std::vector<Polygons> by_depth;
  for (world::Ring& ring : rings) {
    Polygons part{{{std::move(ring)}}};
    world::Region region(part);
    std::size_t depth = 0;
    for (const auto& [outer, its_depth] : placed) {
      depth = its_depth >= depth && lies_within(region, outer) ? its_depth + 1 : depth;
    }
    if (depth == limits::nesting) {
      file.where().fail(fmt::format("it has outlines nested more than {} deep", depth));
    }
    by_depth.resize(std::max(by_depth.size(), depth + 1));
    by_depth[depth].push_back(std::move(part[0]));
    placed.emplace_back(std::move(region), depth);
  }
  Polygons all;
  for (std::size_t depth = 0; depth < by_depth.size(); ++depth) {
    if (depth % 2 == 0) {
      std::ranges::move(by_depth[depth], std::back_inserter(all));
      all = world::united(std::move(all));
    } else {
      all = world::without(all, world::united(std::move(by_depth[depth])));
    }
  }
  return all;
}

/// What the lines go round, once gaps of that width are bridged.
Polygons enclosed_by(const Lines& lines, double gap) {
  const double reach = std::max(gap, line_width);
  return world::grown(world::without_holes(world::thickened(lines, reach)), -reach / 2 - 0.002);
}

/// Whether the walls already go round one broad piece of ground, with none of them left over.
bool is_closed(const Polygons& outline, const Polygons& walls) {
  if (outline.size() != 1) return false;
  const Polygons ground = world::without(outline, walls);
  const auto largest = std::ranges::max_element(
      ground, {}, [](const world::Polygon& part) { return world::area_of(part); });
  if (ground.empty() || world::area_of(*largest) < 0.8 * world::area_of(outline)) return false;
  const Polygons broad =
      world::grown(world::grown(outline, -thickest_wall), thickest_wall + line_width);
  return world::without(outline, broad).empty();
}

/// The same, once entrances are closed. A closed building has none: what looks like one leads to
/// a yard.
Polygons building_of(const Lines& lines) {
  const Polygons walls = world::thickened(lines, line_width);
  const Polygons outline = world::without_holes(walls);
  return world::grown(is_closed(outline, walls) ? outline : close_entrances(walls),
                      -line_width / 2 - 0.002);
}

/// The share of the lines' length that is neither on the area nor in a wall round it.
double share_outside(const Lines& lines, const Polygons& area) {
  if (area.empty()) {
    return 1;
  }
  const world::Region near(world::grown(world::without_holes(area), thickest_wall));
  double outside = 0;
  double all = 1e-9;
  for (const Edge& edge : edges_of(lines)) {
    all += edge.length();
    outside += near.contains(edge.middle()) ? 0 : edge.length();
  }
  return outside / all;
}

/// A winding corridor fills little of its box, but nearly all its lines lie along it.
bool is_a_floor(const Polygons& area, const Lines& lines) {
  const world::Box box = world::box_of(lines);
  return world::area_of(area) > 0.15 * box.width() * box.height() ||
         (share_outside(lines, area) < 0.3 && !world::grown(area, -0.3).empty());
}

/// The least of a few values for `gap` with which the lines go round a floor that holds most of
/// them.
std::optional<double> gap_that_closes(const Lines& lines, const PlanFile& file) {
  constexpr std::array gaps{0.5, 1.0, 2.0, 4.0, 8.0, 16.0, 32.0};
  const auto found = std::ranges::partition_point(gaps, [&](double gap) {
    if (gap <= file.options.gap.value_or(0)) return true;
    const Polygons floor = enclosed_by(lines, gap);
    return !is_a_floor(floor, lines) || share_outside(lines, floor) > large_share;
  });
  return found == gaps.end() ? std::nullopt : std::optional(*found);
}

Polygons find_floor(const Lines& outlines, const Lines& walls, const PlanFile& file) {
  const Lines& lines = outlines.empty() ? walls : outlines;
  Rings closed = close_rings(outlines, 0.001);
  Polygons nested = nest(std::move(closed.rings), file);
  if (closed.open.empty() && !nested.empty()) {
    return nested;
  }
  const Polygons floor =
      file.options.gap ? enclosed_by(lines, *file.options.gap) : building_of(lines);
  // Open lines are strays if the closed ones go round nearly as much. If not, those are holes.
  if (!nested.empty() && is_a_floor(nested, lines) &&
      world::area_of(world::without_holes(nested)) > 0.9 * world::area_of(floor)) {
    return nested;
  }
  if (is_a_floor(floor, lines)) {
    return world::without(floor, nested);
  }
  throw Ambiguity(file.where(),
                  "it has no closed outline, unless gaps between its lines are bridged or floor "
                  "names another layer",
                  "gap", fmt::format("{}", gap_that_closes(lines, file).value_or(8)));
}

bool is_thin(double area, double perimeter) { return 2 * area / perimeter < thickest_wall; }

bool is_solid(const world::Ring& wall, double floor_area) {
  constexpr double least_room = 20;
  double length = 0;
  for (std::size_t k = 1; k < wall.size(); ++k) {
    length += distance(wall[k - 1], wall[k]);
  }
  const double area = size_of(wall);
  return area < 0.3 * floor_area && (area < least_room || is_thin(area, length));
}

/// They may overlap.
Polygons parts_of(const std::vector<Fill>& fills, const PlanFile& file) {
  Polygons parts;
  for (Fill fill : fills) {
    std::erase_if(fill, [](const world::Ring& ring) { return size_of(ring) == 0; });
    std::ranges::move(nest(std::move(fill), file), std::back_inserter(parts));
  }
  return parts;
}

/// Broad hatches that cover most of the floor show its finish, or the use of its rooms.
Polygons solid_hatches(const std::vector<Fill>& hatches, double floor_area, const PlanFile& file) {
  Polygons parts = parts_of(hatches, file);
  Polygons thin = parts;
  std::erase_if(thin, [](const world::Polygon& part) {
    return !is_thin(world::area_of(part), world::Region({&part, 1}).perimeter());
  });
  const double broad = world::area_of(parts) - world::area_of(thin);
  if (broad < 0.5 * floor_area) {
    return parts;
  }
  file.warnings.push_back(file.where().say(fmt::format(
      "left out: {:.0f} m² of hatches, which cover most of the floor; if they are solid, move "
      "them to a layer named \"obstacles\"",
      broad)));
  return thin;
}

}  // namespace

void check_crossings(const Lines& lines, const PlanFile& file) {
  constexpr std::size_t most_samples = 3000;
  constexpr std::int64_t most_crossings = 50'000;
  const std::vector<Edge> edges = edges_of(lines);
  const auto straddles = [](const Edge& a, const Edge& b) {
    return cross(a.to - a.from, b.from - a.from) * cross(a.to - a.from, b.to - a.from) < 0;
  };
  // An odd stride meets both kinds of line where two alternate.
  const std::size_t stride = (edges.size() / most_samples) | 1U;
  std::size_t found = 0;
  for (std::size_t i = 0; i < edges.size(); i += stride) {
    for (std::size_t k = i + stride; k < edges.size(); k += stride) {
      found += straddles(edges[i], edges[k]) && straddles(edges[k], edges[i]) ? 1 : 0;
    }
  }
  constexpr std::size_t least_evidence = 20;
  if (found >= least_evidence && found * stride * stride > most_crossings) {
    file.where().fail(
        fmt::format("its lines cross more than {} times, which is the limit: leave grids and "
                    "hatching out, with "
                    "floor and walls in [world]",
                    grouped(most_crossings)));
  }
}

Polygons floor_of(const Lines& outlines, const Lines& walls, const PlanFile& file) {
  Polygons floor = find_floor(outlines, walls, file);
  if (const double share = share_outside(walls, floor); share > large_share) {
    std::string way_out = "list every layer of the floor in the key floor of [world]";
    if (outlines.empty()) {
      const std::optional<double> gap = gap_that_closes(walls, file);
      way_out = gap ? fmt::format("set gap = {} in [world]", *gap)
                    : "draw an outline round them, and name its layer in the key floor of [world]";
    }
    file.warnings.push_back(file.where().say(fmt::format(
        "{:.0f}% of its walls lie outside the floor, which has {:.0f} m²: to bring in the ground "
        "between them, {}",
        100 * share, world::area_of(floor), way_out)));
  }
  return floor;
}

Polygons solids_of(const Figures& walls, const Figures& obstacles, const Polygons& floor,
                   const PlanFile& file) {
  const double floor_area = world::area_of(floor);
  Lines thin;
  Polygons solids = solid_hatches(walls.hatches, floor_area, file);
  for (const std::vector<Fill>* fills : {&obstacles.hatches, &obstacles.bands, &walls.bands}) {
    std::ranges::move(parts_of(*fills, file), std::back_inserter(solids));
  }
  for (const Figures* figures : {&walls, &obstacles}) {
    for (const std::vector<Point>& line : figures->lines) {
      if (distance(line.front(), line.back()) < 0.001 && size_of(line) > 0 &&
          (figures == &obstacles || is_solid(line, floor_area))) {
        solids.push_back({{line}});
      } else {
        thin.push_back(line);
      }
    }
  }
  std::ranges::move(world::thickened(thin, line_width), std::back_inserter(solids));
  return world::united(std::move(solids));
}

Polygons areas_of(const Lines& lines, double gap) {
  Polygons parts;
  for (world::Ring& ring : close_rings(lines, gap).rings) {
    parts.push_back({{std::move(ring)}});
  }
  return world::united(std::move(parts));
}

Polygons exits_of(const Lines& lines, const Polygons& ground, double gap) {
  constexpr double reach = 0.5, least_area = 0.25;
  Polygons exits = world::thickened(close_rings(lines, gap).open, 2 * reach);
  for (const world::Polygon& area : areas_of(lines, gap)) {
    const bool is_too_small = world::area_of(world::common(ground, {area})) < least_area;
    std::ranges::move(is_too_small ? world::grown({area}, reach) : Polygons{area},
                      std::back_inserter(exits));
  }
  return world::united(std::move(exits));
}

}  // namespace throng::imports
