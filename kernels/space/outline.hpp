#pragma once

#include "kernels/space/wall_search.hpp"

namespace throng::kernels {

template <class Real>
struct Located {
  Vec2<Real> offset;                               ///< From the nearest point of the outline.
  decltype(to_int(std::declval<Real>())) winding;  ///< 0 outside it.
};

/// Where `point` is, relative to the outline that `count` edges form.
template <class Real>
THRONG_HD Located<Real> locate(const Segment* edges, int count, Vec2<Real> point) {
  Located<Real> found{{0.0F, 0.0F}, 0};
  Real nearest2 = unreachable;
  for (int k = 0; k < count; ++k) {
    const Segment& edge = edges[k];
    const Vec2<Real> a{edge.ax, edge.ay};
    const Vec2<Real> b{edge.bx, edge.by};
    const Vec2<Real> offset = offset_from_segment<Real>(point, a, b, edge.inverse_length2);
    found.offset = select(dot(offset, offset) < nearest2, offset, found.offset);
    nearest2 = min(dot(offset, offset), nearest2);
    const Real side = cross(b - a, point - a);
    auto& winding = found.winding;
    winding = select(a.y <= point.y && b.y > point.y && side > 0.0F, winding + 1, winding);
    winding = select(b.y <= point.y && a.y > point.y && side < 0.0F, winding - 1, winding);
  }
  return found;
}

}  // namespace throng::kernels
