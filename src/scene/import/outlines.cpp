#include "scene/import/outlines.hpp"

#include <fmt/format.h>

#include "scene/import/paths.hpp"
#include "scene/limits.hpp"

namespace throng::scene {
namespace {

using overlay::Lines;
using world::Point;

/// Of a wall that is drawn as one line.
constexpr double line_width = 0.1;

double size_of(const world::Ring& ring) { return std::abs(overlay::signed_area(ring)); }

/// Judged by points just inside `inner`, since the two may share an edge.
bool lies_within(const world::Region& inner, const world::Region& outer) {
  if (inner.area() > 0.999 * outer.area() || !inner.box().overlaps(outer.box())) {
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
      file.where().fail(fmt::format("its floor has outlines nested more than {} deep", depth));
    }
    by_depth.resize(std::max(by_depth.size(), depth + 1));
    by_depth[depth].push_back(std::move(part[0]));
    placed.emplace_back(std::move(region), depth);
  }
  Polygons all;
  for (std::size_t depth = 0; depth < by_depth.size(); ++depth) {
    if (depth % 2 == 0) {
      std::ranges::move(by_depth[depth], std::back_inserter(all));
      all = overlay::united(std::move(all));
    } else {
      all = overlay::without(all, overlay::united(std::move(by_depth[depth])));
    }
  }
  return all;
}

/// What the lines go round, once gaps of that width are bridged.
Polygons enclosed_by(const Lines& lines, double gap) {
  const double reach = std::max(gap, line_width);
  return overlay::grown(overlay::without_holes(overlay::thickened(lines, reach)),
                        -reach / 2 - 0.002);
}

bool is_solid(const world::Ring& wall, double floor_area) {
  constexpr double least_room = 20, thickest_wall = 1.2;
  double length = 0;
  for (std::size_t k = 1; k < wall.size(); ++k) {
    length += distance(wall[k - 1], wall[k]);
  }
  const double area = size_of(wall);
  return area < 0.3 * floor_area && (area < least_room || 2 * area / length < thickest_wall);
}

}  // namespace

void check_crossings(std::initializer_list<const Lines*> all, const PlanFile& file) {
  constexpr std::size_t most_samples = 3000;
  constexpr std::int64_t most_crossings = 50'000;
  std::vector<std::array<Point, 2>> edges;
  for (const Lines* lines : all) {
    for (const std::vector<Point>& line : *lines) {
      for (std::size_t k = 1; k < line.size(); ++k) {
        edges.push_back({line[k - 1], line[k]});
      }
    }
  }
  const auto straddles = [](const std::array<Point, 2>& a, const std::array<Point, 2>& b) {
    return cross(a[1] - a[0], b[0] - a[0]) * cross(a[1] - a[0], b[1] - a[0]) < 0;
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
  constexpr std::size_t most_rings = 2000;
  const Lines& lines = outlines.empty() ? walls : outlines;
  Rings closed = close_rings(outlines, 0.001);
  if (closed.rings.size() > most_rings) {
    file.where().fail(
        fmt::format("its floor has more than {} outlines, which is the limit: put obstacles on a "
                    "layer for walls",
                    most_rings));
  }
  Polygons nested = nest(std::move(closed.rings), file);
  if (closed.open.empty() && !nested.empty()) {
    return nested;
  }
  const world::Box box = overlay::box_of(lines);
  const auto is_a_floor = [&](const Polygons& area) {
    return overlay::area_of(area) > 0.15 * box.width() * box.height();
  };
  const Polygons floor = enclosed_by(lines, file.options.gap);
  // Open lines are strays if the closed ones go round nearly as much. If not, those are holes.
  if (!nested.empty() && is_a_floor(nested) &&
      overlay::area_of(overlay::without_holes(nested)) > 0.9 * overlay::area_of(floor)) {
    return nested;
  }
  if (is_a_floor(floor)) {
    return overlay::without(floor, nested);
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

Polygons solids_of(const Lines& walls, const Lines& obstacles, const Polygons& floor) {
  const double floor_area = overlay::area_of(floor);
  Lines thin;
  Polygons solids;
  for (const Lines* lines : {&walls, &obstacles}) {
    for (const std::vector<Point>& line : *lines) {
      if (distance(line.front(), line.back()) < 0.001 && size_of(line) > 0 &&
          (lines == &obstacles || is_solid(line, floor_area))) {
        solids.push_back({{line}});
      } else {
        thin.push_back(line);
      }
    }
  }
  std::ranges::move(overlay::thickened(thin, line_width), std::back_inserter(solids));
  return overlay::united(std::move(solids));
}

Polygons areas_of(const Lines& lines, double gap) {
  Polygons parts;
  for (world::Ring& ring : close_rings(lines, gap).rings) {
    parts.push_back({{std::move(ring)}});
  }
  return overlay::united(std::move(parts));
}

Polygons exits_of(const Lines& lines, const Polygons& ground, double gap) {
  constexpr double reach = 0.5, least_area = 0.1;
  Polygons exits = overlay::thickened(close_rings(lines, gap).open, 2 * reach);
  for (const world::Polygon& area : areas_of(lines, gap)) {
    const bool is_outside = overlay::area_of(overlay::common(ground, {area})) < least_area;
    std::ranges::move(is_outside ? overlay::grown({area}, reach) : Polygons{area},
                      std::back_inserter(exits));
  }
  return overlay::united(std::move(exits));
}

}  // namespace throng::scene
