#pragma once

// Feet are state, so that a planted one stays where it is however the body is pushed or turns. In
// the first half of a cycle the left foot is planted and the right one swings. Vectors here are in
// the body's frame: x is forward, and y is to the left.

#include "kernels/maths/vec2.hpp"

namespace throng::kernels {

/// From the body's middle to either foot of someone who stands at ease. Metres.
inline constexpr float half_stance = 0.1F;
/// Faster than this, one step follows another. Metres a second.
inline constexpr float keeps_stepping = 0.25F;
/// Otherwise both feet stay down until one is this far from its place. Metres.
inline constexpr float off_balance = 0.12F;
/// A step is hurried once the planted foot trails by more than this, and than the speed explains.
inline constexpr float easy_reach = 0.36F;
/// No foot lands further than this from its place towards the other's. Metres.
inline constexpr float most_crossing = 0.05F;

/// Each foot is given from its place at ease.
template <class Real>
struct Footing {
  Vec2<Real> left, right;
  Real phase;
};

/// Cycles a second: a stride of 1.38 m at the usual 1.34 m/s, and short steps at a shuffle.
template <class Real>
THRONG_HD Real cadence(Real speed) {
  return min(0.7F + 0.2F * speed, Real{1.6F});
}

/// The share of its way that a swinging foot still has to go. It starts and lands at rest.
template <class Real>
THRONG_HD Real swing_to_go(Real progress) {
  return square(1.0F - progress) * (1.0F + 2.0F * progress);
}

/// Where a foot is once the body has moved, and turned so that its old x axis is now `old_ahead`.
template <class Real>
THRONG_HD Vec2<Real> left_behind(Vec2<Real> foot, float side, Vec2<Real> old_ahead,
                                 Vec2<Real> move) {
  const Vec2<Real> place{0.0F, side * half_stance};
  return old_ahead * foot.x + left_of(old_ahead) * (foot.y + place.y) - move - place;
}

/// Swings one foot on for `dt` seconds, towards where the body will be halfway through its stance.
template <class Real>
THRONG_HD Footing<Real> stepped(Footing<Real> now, Vec2<Real> velocity, Real speed, float dt) {
  const auto right_swings = now.phase < 0.5F;
  const Vec2<Real> planted = select(right_swings, now.left, now.right);
  const Vec2<Real> swinging = select(right_swings, now.right, now.left);
  const Real start = select(right_swings, Real{0.0F}, Real{0.5F});
  const Real before = 2.0F * (now.phase - start);

  const auto walks = speed > keeps_stepping;
  const Real trailing = length(planted);
  const auto steps = before > 0.0F || walks || trailing > off_balance ||
                     dot(swinging, swinging) > square(off_balance);
  const Real rate = 2.0F * cadence(speed);
  const Real step_time = 1.0F / rate;
  const Real strain = trailing - max(0.55F * speed * step_time, Real{easy_reach});
  const Real reached = before + rate * dt * (1.0F + clamp(6.0F * strain, 0.0F, 1.5F));
  const Real after = select(walks, reached, min(reached, Real{1.0F}));

  const Vec2<Real> lead = velocity * ((1.5F - after) * step_time);
  const Real inward = most_crossing + max(Real{0.0F}, 1.0F - after) * step_time * abs(velocity.y);
  const Vec2<Real> target{lead.x, select(right_swings, min(lead.y, inward), max(lead.y, -inward))};
  const Real to_go = swing_to_go(min(after, Real{1.0F})) / max(swing_to_go(before), Real{1e-12F});
  const Vec2<Real> swung = select(steps, target + (swinging - target) * to_go, swinging);

  const Real cycles = start + 0.5F * after;
  return {select(right_swings, planted, swung), select(right_swings, swung, planted),
          select(steps, select(cycles < 1.0F, cycles, cycles - 1.0F), now.phase)};
}

}  // namespace throng::kernels
