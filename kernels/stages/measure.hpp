#pragma once

#include "kernels/state/step.hpp"

namespace throng::kernels {

/// Counts the moves that cross each line. A point on a line is on its left.
struct CountCrossings {
  static constexpr const char* name = "count_crossings";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    using Real = typename Lanes::Real;
    using Int = typename Lanes::Int;
    const Vec2<Real> move = load(lanes, step.work.move);
    const Vec2<Real> end = load(lanes, step.agents.position);
    const Vec2<Real> start = end - move;
    for (int k = 0; k < step.measures.line_count; ++k) {
      const Segment& line = step.measures.lines[k];
      const Vec2<Real> a{line.ax, line.ay};
      const Vec2<Real> b{line.bx, line.by};
      const auto was_left = cross(b - a, start - a) >= 0.0F;
      const auto is_left = cross(b - a, end - a) >= 0.0F;
      const auto changed = (was_left && !is_left) || (is_left && !was_left);
      if (any(changed)) {
        const auto between = cross(move, a - start) * cross(move, b - start) <= 0.0F;
        for_each_lane(lanes.active() && changed && between, select(is_left, Int{0}, Int{1}), Int{k},
                      [&](int side, int index) {
                        atomic_add(&step.measures.crossings[2 * index + side], 1);
                      });
      }
    }
  }
};

}  // namespace throng::kernels
