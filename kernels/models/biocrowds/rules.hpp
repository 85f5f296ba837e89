#pragma once

// BioCrowds (Bicho, Rodrigues, Musse, Jung, Paravisi and Magalhães 2012). Each marker on the ground
// belongs to the nearest person, and people walk towards those of their own that lie their way.

#include "kernels/maths/vec2.hpp"

namespace throng::kernels::biocrowds {

/// Eq. 4: the weight of a marker at `offset` from someone who wants to go along `desired`.
template <class Real>
THRONG_HD Real marker_weight(Vec2<Real> desired, Vec2<Real> offset) {
  const Real distance = length(offset);
  return max(distance + dot(desired, offset), 0.0F) / max(distance * (1.0F + distance), 1e-6F);
}

/// Markers whose weights add up to less than this are as good as none.
inline constexpr float least_weight = 1e-3F;

/// Eqs. 2 and 3, from the sums over a person's markers. Metres.
template <class Real>
THRONG_HD Vec2<Real> motion_vector(Vec2<Real> weighted_offsets, Real weights) {
  return weighted_offsets *
         select(weights > least_weight, 1.0F / max(weights, least_weight), Real{0.0F});
}

/// Eq. 5, with the motion vector walked in `time`, where the paper takes a step.
template <class Real>
THRONG_HD Vec2<Real> velocity_for(Vec2<Real> motion, Real time, Real top_speed) {
  return at_most(motion * (1.0F / time), top_speed);
}

/// Eqs. 9 and 10: the share of a move that `room` allows, if it is `approach` long that way.
template <class Real>
THRONG_HD Real reduction(Real approach, Real room) {
  return select(approach > room, room / max(approach, 1e-12F), Real{1.0F});
}

}  // namespace throng::kernels::biocrowds
