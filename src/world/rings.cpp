#include "world/rings.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <tuple>
#include <utility>

namespace throng::world {
namespace {

bool same(Point a, Point b) { return a.x == b.x && a.y == b.y; }
bool before(Point a, Point b) { return std::tie(a.x, a.y) < std::tie(b.x, b.y); }

bool ring_before(const Ring& a, const Ring& b) {
  return std::ranges::lexicographical_compare(a, b, before);
}

/// Positive for an anticlockwise ring.
double signed_area(const Ring& ring) {
  double twice = 0;
  for (std::size_t i = 2; i < ring.size(); ++i) {
    twice += cross(ring[i - 1] - ring[0], ring[i] - ring[0]);
  }
  return twice / 2;
}

void drop_repeats(std::vector<Point>& points) {
  points.erase(std::unique(points.begin(), points.end(), same), points.end());
}

void normalise_ring(Ring& ring, bool outer) {
  drop_repeats(ring);
  if (ring.size() > 1 && same(ring.front(), ring.back())) {
    ring.pop_back();
  }
  if ((signed_area(ring) > 0) != outer) {
    std::ranges::reverse(ring);
  }
  std::rotate(ring.begin(), std::ranges::min_element(ring, before), ring.end());
}

struct Corner {
  Point place;
  const Polygon* owner = nullptr;
};

/// Appends the `corners` (sorted by x) of other polygons that lie between `from` and `to`, in
/// order.
void append_corners_on_edge(Point from, Point to, const Polygon& owner,
                            const std::vector<Corner>& corners, Ring& ring) {
  const Point along = to - from;
  if (along.x == 0 || along.y == 0) {
    return;  // Equal coordinates round alike.
  }
  const double squared_length = dot(along, along);
  const double reach = snapping_error * std::sqrt(squared_length);
  const auto progress = [&](Point place) { return dot(along, place - from); };
  const auto x = [](const Corner& corner) { return corner.place.x; };
  const auto first = std::ranges::lower_bound(corners, std::min(from.x, to.x) - 1, {}, x);
  const auto last = std::ranges::upper_bound(corners, std::max(from.x, to.x) + 1, {}, x);
  Ring found;
  for (auto corner = first; corner != last; ++corner) {
    if (std::abs(cross(along, corner->place - from)) <= reach && corner->owner != &owner &&
        progress(corner->place) > 0 && progress(corner->place) < squared_length) {
      found.push_back(corner->place);
    }
  }
  std::ranges::stable_sort(found, {}, progress);
  ring.insert(ring.end(), found.begin(), found.end());
}

}  // namespace

void weld(std::vector<Polygon>& polygons) {
  if (polygons.size() < 2) {
    return;
  }
  std::vector<Corner> corners;
  for (const Polygon& polygon : polygons) {
    for (const Ring& ring : polygon.rings) {
      for (const Point& place : ring) {
        corners.push_back({place, &polygon});
      }
    }
  }
  std::ranges::sort(corners, before, &Corner::place);
  for (Polygon& polygon : polygons) {
    for (Ring& ring : polygon.rings) {
      Ring welded;
      for (std::size_t i = 0; i < ring.size(); ++i) {
        welded.push_back(ring[i]);
        append_corners_on_edge(ring[i], ring[(i + 1) % ring.size()], polygon, corners, welded);
      }
      ring = std::move(welded);
    }
  }
}

bool is_sliver(const Polygon& polygon) {
  const Ring& outline = polygon.rings[0];
  double perimeter = 0;
  for (std::size_t i = 0; i < outline.size(); ++i) {
    const Point edge = outline[(i + 1) % outline.size()] - outline[i];
    perimeter += std::sqrt(dot(edge, edge));
  }
  return std::abs(signed_area(outline)) <= snapping_error * perimeter / 2;
}

void normalise(Shape& shape) {
  for (Polygon& polygon : shape.polygons) {
    for (Ring& ring : polygon.rings) {
      normalise_ring(ring, &ring == polygon.rings.data());
    }
    std::sort(polygon.rings.begin() + 1, polygon.rings.end(), ring_before);
  }
  std::ranges::sort(shape.polygons, [](const Polygon& a, const Polygon& b) {
    return ring_before(a.rings[0], b.rings[0]);
  });
  std::ranges::sort(shape.points, before);
  drop_repeats(shape.points);
}

}  // namespace throng::world
