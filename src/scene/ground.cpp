#include "scene/ground.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "base/wording.hpp"
#include "scene/range.hpp"
#include "world/rings.hpp"

namespace throng::scene {
namespace {

using world::Point;

constexpr double cells_per_metre = 1e5;

Point scaled(Point point, double scale) { return {point.x * scale, point.y * scale}; }
Point to_metres(Point cells) { return {cells.x / cells_per_metre, cells.y / cells_per_metre}; }

Point cells_from(Point origin, Point place) {
  return {world::round_steadily((place.x - origin.x) * cells_per_metre),
          world::round_steadily((place.y - origin.y) * cells_per_metre)};
}

std::pair<Point, Point> box(const world::Polygons& polygons) {
  Point low = polygons[0].rings[0][0];
  Point high = low;
  world::for_each_vertex(polygons, [&](Point point) {
    low = {std::min(low.x, point.x), std::min(low.y, point.y)};
    high = {std::max(high.x, point.x), std::max(high.y, point.y)};
  });
  return {low, high};
}

/// From polygons in cells and points in metres.
world::Shape local_shape(world::Polygons cells, std::vector<Point> points) {
  world::Shape shape{std::move(cells), std::move(points)};
  world::normalise(shape);
  world::for_each_vertex(shape.polygons, [](Point& point) { point = to_metres(point); });
  return shape;
}

void check_size(Point low, Point high, const Location& where) {
  const double width = high.x - low.x;
  const double height = high.y - low.y;
  const std::string size = fmt::format("the walkable area is {:.6g} by {:.6g} m", width, height);
  if (std::max(width, height) > limits::world_side || width * height > limits::world_box_area) {
    where.fail(fmt::format(
        "{}, and the limit is {} m a side and {} square kilometres: crop it or, if its unit is not "
        "the metre, set scale in [world] (0.001 for millimetres)",
        size, limits::world_side, limits::world_box_area / 1e6));
  }
  if (std::max(width, height) < 2 * limits::min_radius) {
    where.fail(size +
               ", too small for a person: set scale in [world] to the metres per unit, and project "
               "longitude and latitude to metres first");
  }
  for (const double coordinate : {low.x, low.y, high.x, high.y}) {
    if (!ranges::coordinate.holds(coordinate)) {
      where.fail(ranges::coordinate.complaint("a coordinate, once scaled,", coordinate));
    }
  }
}

/// Appends, as rings of two points, the edges of `polygon` that have `ground` on both sides.
void find_lost_edges(const world::Polygon& polygon, const world::geos::Region& ground,
                     std::vector<world::Ring>& lost) {
  for (const world::Ring& ring : polygon.rings) {
    for (std::size_t k = 0; k < ring.size(); ++k) {
      const Point from = ring[k];
      const Point to = ring[(k + 1) % ring.size()];
      const Point along{to.x - from.x, to.y - from.y};
      const double length = std::sqrt(along.x * along.x + along.y * along.y);
      const auto is_lost_at = [&](double share) {
        const auto covered = [&](double left) {
          return ground.covers({from.x + share * along.x - left * along.y / length,
                                from.y + share * along.y + left * along.x / length});
        };
        return covered(-2 * world::snapping_error) && covered(2 * world::snapping_error);
      };
      if (length > 0.001 * cells_per_metre &&
          (is_lost_at(0.1) || is_lost_at(0.5) || is_lost_at(0.9))) {
        lost.push_back({from, to});
      }
    }
  }
}

[[noreturn]] void fail_overlay(const world::Wkt& wkt, const world::geos::Failure& failure) {
  wkt.where().fail(fmt::format("{} cannot be merged or clipped ({}): simplify its outline",
                               wkt.subject(), excerpt(failure.what(), 120)));
}

}  // namespace

Ground::Ground(const world::Wkt& wkt, double scale) {
  if (!wkt.shape().points.empty()) {
    const Point point = wkt.shape().points[0];
    wkt.where(point).fail(fmt::format("the walkable area holds a POINT at {}: use only polygons",
                                      coordinates(scaled(point, scale))));
  }
  const auto [low, high] = box(wkt.shape().polygons);
  low_ = scaled(low, scale);
  high_ = scaled(high, scale);
  check_size(low_, high_, wkt.where());
  origin_ = {world::round_steadily((low_.x + high_.x) / 2),
             world::round_steadily((low_.y + high_.y) / 2)};
  try {
    std::vector<world::Ring> hairlines;
    world::Polygons cells = united_cells(wkt, scale, &hairlines);
    if (cells.empty()) {
      wkt.where().fail(wkt.subject() + " is no wider than a line: give it some width");
    }
    region_ = std::make_unique<world::geos::Region>(cells);
    std::ranges::move(hairlines, std::back_inserter(cells[0].rings));
    walkable_ = local_shape(std::move(cells), {});
  } catch (const world::geos::Failure& failure) {
    fail_overlay(wkt, failure);
  }
}

void Ground::narrow_to(world::Polygons part) {
  world::for_each_vertex(part, [](Point& point) { point = cells_from({}, point); });
  region_ = std::make_unique<world::geos::Region>(part);
  walkable_ = local_shape(std::move(part), {});
}

Point to_local(Point place, Point origin) { return to_metres(cells_from(origin, place)); }

Point Ground::to_cells(Point place) const { return cells_from(origin_, place); }

world::Polygons Ground::united_cells(const world::Wkt& wkt, double scale,
                                     std::vector<world::Ring>* hairlines) const {
  const world::Polygons& written = wkt.shape().polygons;
  world::Polygons snapped = written;
  world::for_each_vertex(snapped, [&](Point& point) { point = to_cells(scaled(point, scale)); });
  world::weld(snapped);
  world::Polygons parts;
  for (std::size_t i = 0; i < snapped.size(); ++i) {
    if (!world::geos::find_flaw(snapped[i])) {
      parts.push_back(std::move(snapped[i]));
    } else if (const auto flaw = world::geos::find_flaw(written[i])) {
      wkt.where(flaw->place)
          .fail(fmt::format("{} is not a valid polygon: {} at {}; redraw it so that no outline "
                            "crosses or runs along another, and each hole lies inside its polygon",
                            wkt.subject(), fold(flaw->reason),
                            coordinates(scaled(flaw->place, scale))));
    } else {
      // The flaw comes of snapping, so it is not the user's to mend.
      world::Polygons repaired = world::geos::repair(snapped[i]);
      if (hairlines != nullptr && !repaired.empty()) {
        find_lost_edges(snapped[i], world::geos::Region(repaired), *hairlines);
      }
      std::ranges::move(repaired, std::back_inserter(parts));
    }
  }
  return world::geos::unite(parts);
}

world::Shape Ground::clip(const world::Wkt& area) {
  std::vector<Point> points;
  for (const Point& place : area.shape().points) {
    const auto local = locate(place);
    if (!local) {
      fail_outside(area.where(place), area.subject(), place);
    }
    points.push_back(*local);
  }
  world::Polygons cells;
  if (!area.shape().polygons.empty()) {
    try {
      cells = region_->clip(united_cells(area, 1));
    } catch (const world::geos::Failure& failure) {
      fail_overlay(area, failure);
    }
    std::erase_if(cells, world::is_sliver);
    if (cells.empty()) {
      const auto [low, high] = box({area.shape().polygons[0]});
      fail_outside(area.where(), area.subject(), {(low.x + high.x) / 2, (low.y + high.y) / 2});
    }
  }
  world::Shape shape = local_shape(std::move(cells), std::move(points));
  count_vertices(shape, area.where());
  return shape;
}

world::Shape Ground::unclipped(const world::Wkt& area) const {
  return local_shape(united_cells(area, 1), {});
}

world::Shape Ground::everywhere(const Location& where) {
  count_vertices(walkable_, where);
  return walkable_;
}

void Ground::count_vertices(const world::Shape& area, const Location& where) {
  world::for_each_vertex(area.polygons, [&](Point /*point*/) { ++area_vertices_; });
  if (area_vertices_ > limits::area_vertices) {
    where.fail(fmt::format(
        "the areas of goals and crowds have more than {} vertices in all, which is the limit: use "
        "fewer or smaller areas, or simplify the world",
        grouped(limits::area_vertices)));
  }
}

Point Ground::to_local(Point place) const { return scene::to_local(place, origin_); }

double Ground::box_area_within(Point from, Point to) const {
  const double width = std::min(to.x, high().x) - std::max(from.x, low().x);
  const double height = std::min(to.y, high().y) - std::max(from.y, low().y);
  return std::max(width, 0.0) * std::max(height, 0.0);
}

double Ground::distance_from_box(Point local) const {
  const Point place{origin_.x + local.x, origin_.y + local.y};
  return std::max({low_.x - place.x, place.x - high_.x, low_.y - place.y, place.y - high_.y, 0.0});
}

std::optional<Point> Ground::locate(Point place) const {
  const Point cell = to_cells(place);
  // A point on a slanted edge can be snapped to the wrong side of it.
  for (int reach = 0; reach <= world::snapping_error; ++reach) {
    for (int dy = -reach; dy <= reach; ++dy) {
      for (int dx = -reach; dx <= reach; ++dx) {
        if (const Point beside{cell.x + dx, cell.y + dy}; region_->covers(beside)) {
          return to_metres(beside);
        }
      }
    }
  }
  return std::nullopt;
}

void Ground::fail_outside(const Location& where, const std::string& subject, Point place) const {
  const bool in_box =
      place.x >= low_.x && place.x <= high_.x && place.y >= low_.y && place.y <= high_.y;
  where.fail(fmt::format("{} at {} is outside the walkable area: {}", subject, coordinates(place),
                         in_box ? "move it off the wall or obstacle"
                                : fmt::format("move it inside; the world spans {} to {}, in metres",
                                              coordinates(low_), coordinates(high_))));
}

}  // namespace throng::scene
