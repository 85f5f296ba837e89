#pragma once

// How people of every model keep clear of movers: they aim past them, go back to their line or
// their place afterwards, and are never left inside.

#include "kernels/features/movers/dodge.hpp"
#include "kernels/stages/separate.hpp"

namespace throng::kernels {

/// Whoever gives way, or is within `jostling_gap` metres of a mover, remembers where they were then
/// until `homing_time` seconds after it.
inline constexpr float jostling_gap = 2, homing_time = 6;
/// Whoever gives way that near keeps to one side for this many seconds after, of any other too.
/// That takes them along a row of movers, and out of the corners between them.
inline constexpr float side_memory = 2;
/// Walkers head back to their line by this tangent for each metre off it, up to the steepest.
inline constexpr float homing_slope = 0.6F, steepest_homing = 0.6F;
/// Those who stand go back to within this of their place. Metres.
inline constexpr float home_reach = 0.2F;

/// Whether a mover is at a place, or soon will be.
THRONG_HD bool is_threatened(const Step& step, Float2 place, float radius) {
  bool threatened = false;
  for_each_mover(step, place, [&](const Mover& mover, const Pose& pose, bool) THRONG_INLINE_LAMBDA {
    const Approach near(step.movers.edges, mover, pose, place, radius, {0, 0});
    threatened = threatened || near.on_course || near.gap < mover_berth;
  });
  return threatened;
}

THRONG_HD Float2 homewards(Float2 desired, Float2 to_home) {
  if (dot(desired, desired) == 0) {
    return length(to_home) > home_reach ? unit_or(to_home, desired) : desired;
  }
  const float slope =
      clamp(cross(desired, to_home) * homing_slope, -steepest_homing, steepest_homing);
  return unit_or(desired + left_of(desired) * slope, desired);
}

THRONG_HD void give_way(const Step& step, int slot, int row) {
  const Movers& all = step.movers;
  const int now = step.counters->step;
  const Float2 position = step.agents.position[slot];
  const float radius = step.agents.radius[slot];
  Float2 desired = step.work.desired[slot];

  MoverMemory& memory = all.memories[row];
  const auto after = [&](float seconds)
                         THRONG_INLINE_LAMBDA { return now + to_int(seconds / step.dt + 0.5F); };
  const bool remembers = memory.homing_until > now;
  bool disturbed =
      remembers && dot(desired, desired) == 0 && is_threatened(step, memory.home, radius);
  if (remembers && !disturbed) {
    desired = homewards(desired, memory.home - position);
  }
  bool touching = false;
  const auto heed = [&](const Mover& mover, const Pose& pose, bool) THRONG_INLINE_LAMBDA {
    const Approach near(all.edges, mover, pose, position, radius,
                        desired * step.agents.top_speed[slot]);
    const Float2 nearest = position - near.surface.normal * near.surface.distance;
    if ((near.on_course || near.gap < jostling_gap) &&
        (near.surface.distance < step.work.clearance[slot] ||
         is_straight_walk(step.grid.shape, step.wall_index, site_of(step.agents, slot), nearest,
                          0))) {
      disturbed = true;
      if (near.on_course) {
        const int side = side_to_pass(step, near, site_of(step.agents, slot), radius,
                                      memory.side_until > now ? memory.side : 0);
        desired = way_past(near, side);
        touching = touching || near.gap < mover_berth;
        if (near.gap < jostling_gap) {
          memory.side = side;
          memory.side_until = after(side_memory);
        }
      }
    }
  };
  // In a corner between two movers, the way past the second may lead into the first.
  for (int round = 0; round == 0 || (round == 1 && touching); ++round) {
    for_each_mover(step, position, heed);
  }
  step.work.desired.set(slot, desired);
  if (disturbed) {
    memory.home = remembers ? memory.home : position;
    memory.homing_until = after(homing_time);
  }
}

/// Bends the desired direction round the movers, and back again once they have passed.
struct GiveWay {
  static constexpr const char* name = "give_way";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    using Mask = typename Lanes::Mask;
    const auto row = lanes.load(step.agents.row);
    Mask concerned =
        gather(step.movers.memories, &MoverMemory::homing_until, row) > step.counters->step;
    for_each_mover(step, load(lanes, step.agents.position),
                   [&](const Mover&, const Pose&, Mask near)
                       THRONG_INLINE_LAMBDA { concerned = concerned || near; });
    for_each_lane(concerned && lanes.active(), lanes.index(), row,
                  [&](int slot, int who) THRONG_INLINE_LAMBDA { give_way(step, slot, who); });
  }
};

/// Ends each move outside the movers. Walls come after this, and have the last word.
struct ClearOfMovers {
  static constexpr const char* name = "clear_of_movers";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    using Real = typename Lanes::Real;
    using Int = typename Lanes::Int;
    const Vec2<Real> position = load(lanes, step.agents.position);
    const Real radius = lanes.load(step.agents.radius);
    const Vec2<Real> own = load(lanes, step.work.move);
    Vec2<Real> shove{0.0F, 0.0F};
    Real fastest = 0.0F;
    const auto push = [&](const Mover& mover, const Pose& pose, auto near) THRONG_INLINE_LAMBDA {
      const WallHit<Real> surface =
          surface_of(step.movers.edges, mover, pose, position + own + shove);
      const auto hit = near && surface.distance < radius;
      const Real speed = length(velocity_at(pose, position));
      shove = select(hit, shove + surface.normal * (radius - surface.distance), shove);
      fastest = select(hit && speed > fastest, speed, fastest);
    };
    for_each_mover(step, position, push);
    // Someone on whom a mover appears is eased out, not thrown.
    const Real most = length(own) + (fastest + fastest_push) * step.dt;
    store_where(dot(shove, shove) > 0.0F, lanes, step.work.move, own + at_most(shove, most));
    lanes.store(step.scratch.shoved, select(dot(shove, shove) > 0.0F, Int{1}, Int{0}));
  }
};

}  // namespace throng::kernels
