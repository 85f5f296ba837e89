#pragma once

#include "kernels/space/outline.hpp"

namespace throng::kernels {

/// A vector of the world in the frame of a mover, and the other way.
template <class Real>
THRONG_HD Vec2<Real> to_own_frame(const Pose& pose, Vec2<Real> vector) {
  const Vec2<Real> facing = broadcast<Real>(pose.facing);
  return {dot(facing, vector), cross(facing, vector)};
}
template <class Real>
THRONG_HD Vec2<Real> to_world(const Pose& pose, Vec2<Real> vector) {
  const Vec2<Real> facing = broadcast<Real>(pose.facing);
  return facing * vector.x + left_of(facing) * vector.y;
}

/// The distance of `point` from a mover's surface, negative inside it, and the way out.
template <class Real>
THRONG_HD WallHit<Real> surface_of(const Segment* edges, const Mover& mover, const Pose& pose,
                                   Vec2<Real> point) {
  const auto found = locate(edges + mover.first_edge, mover.edges,
                            to_own_frame(pose, point - broadcast<Real>(pose.place)));
  const Real sign = select(found.winding == 0, Real{1.0F}, Real{-1.0F});
  return {length(found.offset) * sign - mover.rounding,
          to_world(pose, unit_or(found.offset * sign, Vec2<Real>{0.0F, -1.0F}))};
}

/// Of the point of a mover that is at `point`.
template <class Real>
THRONG_HD Vec2<Real> velocity_at(const Pose& pose, Vec2<Real> point) {
  return broadcast<Real>(pose.velocity) + left_of(point - broadcast<Real>(pose.place)) * pose.spin;
}

/// Calls `visit(mover, pose, lanes)` for the movers that reach `point`, in the scene's order.
template <class Real, class Visit>
THRONG_HD void for_each_mover(const Step& step, Vec2<Real> point, Visit visit) {
  const Movers& all = step.movers;
  const Vec2<Real> bands = (point - broadcast<Real>(step.grid.shape.corner)) * (1 / band_width);
  const auto column =
      wrapping_multiply(to_int(clamp(bands.x, 0.0F, to_real(all.columns - 1))), all.words);
  const auto row = wrapping_multiply(
      to_int(clamp(bands.y, 0.0F, to_real(all.rows - 1))) + all.columns, all.words);
  for (int word = 0; word < all.words; ++word) {
    auto bits = gather(all.bands + word, column) & gather(all.bands + word, row);
    while (any(bits != 0)) {
      const auto lowest = bits & (0 - bits);
      bits = bits ^ lowest;
      for_each_distinct(lowest, lowest != 0, [&](int bit, auto filed) THRONG_INLINE_LAMBDA {
        const int index = word * movers_per_word + number_of_bit(bit);
        const Pose& pose = all.poses[index];
        const Vec2<Real> offset = point - broadcast<Real>(pose.place);
        const auto near = filed && dot(offset, offset) < square(pose.reach);
        if (any(near)) {
          visit(all.movers[index], pose, near);
        }
      });
    }
  }
}

THRONG_HD bool is_under_mover(const Step& step, Float2 place, float radius) {
  bool under = false;
  for_each_mover(step, place, [&](const Mover& mover, const Pose& pose, bool) THRONG_INLINE_LAMBDA {
    under = under || surface_of(step.movers.edges, mover, pose, place).distance < radius;
  });
  return under;
}

/// Whether those in `slot` have just had to step out of a mover's way.
template <class Lanes, class Row>
THRONG_HD typename Lanes::Mask are_dodging(const Step& step, const Row& slot) {
  if (step.movers.count == 0) {
    return false;
  }
  return gather(step.movers.memories, &MoverMemory::side_until, gather(step.agents.row, slot)) >
         step.counters->step;
}

}  // namespace throng::kernels
