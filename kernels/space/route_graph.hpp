#pragma once

#include "kernels/space/site.hpp"

namespace throng::kernels {

/// The node whose ground holds `site`. Fine nodes are so close that no wall can stand between a
/// body's centre and the middle of its cell, so no test of sight is needed.
template <class Real>
THRONG_HD auto node_at(const GraphShape& shape, const int* tiles, Site<Real> site) {
  const Vec2<Real> cells = (site.position - broadcast<Real>(shape.corner)) * shape.inverse_spacing;
  const auto column = to_int(cells.x);
  const auto row = to_int(cells.y);
  const auto tile = gather(
      tiles, wrapping_multiply(shift_right<2>(row), shape.tile_columns) + shift_right<2>(column));
  const auto within = wrapping_multiply(row & 3, 4) + (column & 3);
  return shift_right<1>(tile) + select((tile & 1) == 1, within, 0);
}

/// In `Field::flags`, bit `level_shift` + k says that link k is not downhill, but nearly level.
inline constexpr int level_shift = 16;

/// A way from a node towards its goal.
template <class Real>
struct Descent {
  Real distance;
  Vec2<Real> towards;
};

/// Every hop costs a millimetre, so that nodes which coincide never lead to each other for free.
inline constexpr float hop_cost = 1e-3F;
inline constexpr float least_triangle = 1e-3F;  ///< Twice its area, in square metres.

/// The cheapest way through the side of a triangle: the eikonal update. The node is at the origin,
/// its neighbours at `a` and `b` have distances `at_a` and `at_b`, and a metre costs `cost`.
/// With `b` equal to `a` it is the way along one link.
template <class Real>
THRONG_HD Descent<Real> descend(Vec2<Real> a, Real at_a, Vec2<Real> b, Real at_b, Real cost) {
  const Vec2<Real> side = b - a;
  const Real inverse_side2 = 1.0F / max(dot(side, side), 1e-8F);
  const Real rise = at_b - at_a;
  // Snell's law: the best crossing leans from the foot of the perpendicular by the field's slope.
  const Real lean = rise / sqrt(max(square(cost) * dot(side, side) - square(rise), 1e-12F));
  const Real area = cross(a, side);
  const Real best = clamp((-dot(a, side) - lean * area) * inverse_side2, 0.0F, 1.0F);
  // Nodes that were moved off a wall can fold a triangle flat, or over.
  const Real share = select(area > least_triangle, best, Real{0.0F});
  const Vec2<Real> crossing = a + side * share;
  return {at_a + (rise * share + cost * length(crossing) + hop_cost), crossing};
}

}  // namespace throng::kernels
