#pragma once

// Lines and curves, as drawings have them.

#include "world/polygon_ops.hpp"

namespace throng::imports {

/// Takes (x, y) to `shift` + x `east` + y `north`.
struct Affine {
  world::Point east{1, 0}, north{0, 1}, shift{};

  world::Point operator()(world::Point point) const {
    return shift + east * point.x + north * point.y;
  }
  /// `inner` first.
  Affine operator*(const Affine& inner) const {
    return {(*this)(inner.east) - shift, (*this)(inner.north) - shift, (*this)(inner.shift)};
  }

  static Affine moved(world::Point by) { return {{1, 0}, {0, 1}, by}; }
  static Affine scaled(double x, double y) { return {{x, 0}, {0, y}, {}}; }
  static Affine turned(double degrees);
};

/// Appends both ends and the points between, at most 5 degrees apart, of an arc of the unit circle
/// under `shape`. Radians.
void add_arc(const Affine& shape, double start, double sweep, std::vector<world::Point>& line);

struct Rings {
  std::vector<world::Ring> rings;  ///< Each has some area.
  world::Lines open;
};

/// Joins lines whose ends lie within `gap` of each other.
Rings close_rings(world::Lines lines, double gap);

}  // namespace throng::imports
