#pragma once

// A body is a disc as wide as its shoulders, but slow people turn side-on to pass those who want to
// go another way. Rigid discs that meet in a door or a dense crowd would stand there for ever.

#include "kernels/maths/vec2.hpp"

namespace throng::kernels {

/// The share of its radius that a body at rest gives up, and the speed at which it gives up none.
inline constexpr float side_on_share = 0.38F, side_on_speed = 1.2F;
/// People turn for each other more, the further the cosine between their ways is below this.
inline constexpr float side_on_cosine = 0.8F;

/// The most of its radius that a body gives up at `speed`. Metres.
template <class Real>
THRONG_HD Real give_of(Real radius, Real speed) {
  return radius * side_on_share * max(1.0F - speed * (1 / side_on_speed), 0.0F);
}

/// From 1 at rest to 0 at `side_on_speed`, for a body of about that radius. It saves a pair loop
/// from fetching velocities.
template <class Real>
THRONG_HD Real slowness_of(Real give, Real radius) {
  return min(give * (1.0F / (radius * side_on_share)), Real{1.0F});
}

/// The distance between two centres at which the bodies touch. Metres.
template <class Real>
THRONG_HD Real touching_distance(Real radii, Real gives, Real cosine) {
  return radii - gives * clamp(side_on_cosine - cosine, 0.0F, 1.0F);
}

}  // namespace throng::kernels
