#pragma once

#include "kernels/stages/footwork.hpp"
#include "kernels/stages/progress.hpp"
#include "kernels/state/step.hpp"

namespace throng::kernels {

inline constexpr float velocity_memory = 0.25F;  ///< Seconds: long enough for shoves to cancel.
/// Below the first speed people face along their route; above the second, the way that they move.
inline constexpr float slow_walk = 0.15F, brisk_walk = 0.5F;
/// Radians a second. The slow turn at the middle rate only from a right angle off their aim, and
/// hardly at all for the small changes of route that a jam is full of.
inline constexpr float idle_turn = 0.15F, slow_turn = 3.1416F, brisk_turn = 6.2832F;

/// Unit vector `from`, turned towards unit vector `to` by an angle whose tangent is at most
/// `limit`.
template <class Real>
THRONG_HD Vec2<Real> turned(Vec2<Real> from, Vec2<Real> to, Real limit) {
  const Real left = cross(from, to);
  const Vec2<Real> most = from + left_of(from) * select(left > 0.0F, limit, -limit);
  return select(abs(left) <= limit * dot(from, to), to, unit_or(most, from));
}

/// Derives what is shown from the movement that really happened, and keeps track of progress.
struct Gait {
  static constexpr const char* name = "gait";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    (*this)(step, lanes, step.agents, lanes);
  }

  /// The velocity, facing, feet and anchor of the last step are in the slots `from` of `last`.
  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes, const Agents& last,
                            const Lanes& from) const {
    using Real = typename Lanes::Real;
    const Agents& agents = step.agents;
    const Vec2<Real> none{0.0F, 0.0F};
    const Vec2<Real> move = load(lanes, step.work.move);
    const Vec2<Real> before = load(from, last.velocity);
    const Vec2<Real> smoothed =
        before + (move * (1 / step.dt) - before) * (step.dt / velocity_memory);
    // Left to decay, the velocity of those at rest would become subnormal, which is slow.
    const Vec2<Real> velocity = select(dot(smoothed, smoothed) > 1e-12F, smoothed, none);
    const Real speed = length(velocity);

    const Vec2<Real> old_facing = load(from, last.facing);
    const Vec2<Real> desired = load(lanes, step.work.desired);
    const Real brisk = clamp((speed - slow_walk) * (1 / (brisk_walk - slow_walk)), 0.0F, 1.0F);
    const Vec2<Real> aim =
        unit_or(desired * (1.0F - brisk) + velocity * (brisk / max(speed, slow_walk)), old_facing);
    const Real standing_turn =
        clamp((1.0F - dot(old_facing, aim)) * slow_turn, idle_turn, slow_turn);
    const Real turn = (standing_turn + brisk * (brisk_turn - standing_turn)) * step.dt;
    const Vec2<Real> facing =
        select(dot(desired, desired) > 0.0F, turned(old_facing, aim, turn), old_facing);

    const auto in_body = [&](Vec2<Real> a) THRONG_INLINE_LAMBDA {
      return Vec2<Real>{dot(facing, a), cross(facing, a)};
    };
    const Footing<Real> standing{
        left_behind(load(from, last.left_foot), 1, in_body(old_facing), in_body(move)),
        left_behind(load(from, last.right_foot), -1, in_body(old_facing), in_body(move)),
        from.load(last.gait_phase)};
    const Footing<Real> feet = stepped(standing, in_body(velocity), speed, step.dt);

    const Vec2<Real> position = load(lanes, agents.position);
    const Vec2<Real> anchor = load(from, last.anchor);
    const Real stalled = lanes.load(agents.stalled);
    const auto progressed = has_progressed(position - anchor, stalled);

    store(lanes, agents.velocity, velocity);
    store(lanes, agents.facing, facing);
    store(lanes, agents.left_foot, feet.left);
    store(lanes, agents.right_foot, feet.right);
    lanes.store(agents.gait_phase, feet.phase);
    store(lanes, agents.anchor, select(progressed, position, anchor));
    lanes.store(agents.stalled, select(progressed, Real{0.0F}, stalled + step.dt));
  }
};

}  // namespace throng::kernels
