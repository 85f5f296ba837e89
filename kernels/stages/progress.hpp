#pragma once

// Someone who has stalled against a wall tries along it, each way in turn. That frees the few who
// are caught between two nodes' directions, in gaps about as wide as themselves.

#include "kernels/maths/vec2.hpp"

namespace throng::kernels {

/// Getting this far from one's anchor counts as progress. Metres.
inline constexpr float progress_distance = 0.5F;
/// Tries start after `trying_after` seconds, and take the first `trying_share` of every period.
inline constexpr float trying_after = 15, trying_period = 6, trying_share = 0.25F;

template <class Real>
THRONG_HD Real tries_after(Real stalled) {
  return (stalled - trying_after) * (1 / trying_period);
}

template <class Real, class Mask>
THRONG_HD Vec2<Real> unless_caught(Vec2<Real> way, Vec2<Real> normal, Mask touching, Real stalled) {
  const Real tries = tries_after(stalled);
  const Mask trying = touching && tries > 0.0F && tries - floor(tries) < trying_share;
  const Real side = select((to_int(tries) & 1) == 0, Real{1.0F}, Real{-1.0F});
  return select(trying, left_of(normal) * side, way);
}

/// A try is no progress in itself, so once they have begun only the end of each period counts.
template <class Real>
THRONG_HD auto is_on_trial(Real stalled) {
  const Real tries = tries_after(stalled);
  return tries >= 0.0F && tries - floor(tries) <= 1 - trying_share;
}

template <class Real>
THRONG_HD auto has_progressed(Vec2<Real> from_anchor, Real stalled) {
  return dot(from_anchor, from_anchor) > square(progress_distance) && !is_on_trial(stalled);
}

}  // namespace throng::kernels
