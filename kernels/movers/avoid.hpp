#pragma once

// How people of every model keep clear of movers: they aim past them, go back to their line or
// their place afterwards, and are never left inside.

#include "kernels/movers/place.hpp"
#include "kernels/movers/search.hpp"
#include "kernels/stages/separate.hpp"

namespace throng::kernels {

/// People try to pass a mover with this much to spare. Metres.
inline constexpr float mover_berth = 0.3F;
/// Whoever gives way, or is within `jostling_gap` metres of a mover, remembers where they were then
/// until `homing_time` seconds after it.
inline constexpr float jostling_gap = 2, homing_time = 6;
/// Walkers head back to their line by this tangent for each metre off it, up to the steepest.
inline constexpr float homing_slope = 0.6F, steepest_homing = 0.6F;
/// Those who stand go back to within this of their place. Metres.
inline constexpr float home_reach = 0.2F;

/// How far a mover reaches to the right (negative) and to the left of a line.
template <class Real>
struct Silhouette {
  Real right, left;
};

template <class Real>
THRONG_HD Silhouette<Real> silhouette_of(const Segment* edges, const Mover& mover, const Pose& pose,
                                         Vec2<Real> point, Vec2<Real> along) {
  const Vec2<Real> from = to_own_frame(pose, point - broadcast<Real>(pose.place));
  const Vec2<Real> way = to_own_frame(pose, along);
  Silhouette<Real> seen{unreachable, -unreachable};
  for (int k = 0; k < mover.edges; ++k) {
    const Segment& edge = edges[mover.first_edge + k];
    const Real aside = cross(way, Vec2<Real>{edge.ax, edge.ay} - from);
    seen = {select(aside < seen.right, aside, seen.right),
            select(aside > seen.left, aside, seen.left)};
  }
  return {seen.right - mover.rounding, seen.left + mover.rounding};
}

template <class Real, class Mask>
struct Dodge {
  Mask needed;
  Real gap;              ///< Between the body and the mover.
  Vec2<Real> direction;  ///< In which to walk, if it is needed.
};

/// Whether a body with this `velocity` is on course to meet a mover, and the way past its nearer
/// end. It is worked out in the mover's frame, so those who stand in its path step aside too.
template <class Real, class Mask>
THRONG_HD Dodge<Real, Mask> dodge(const Segment* edges, const Mover& mover, const Pose& pose,
                                  Vec2<Real> position, Real radius, Vec2<Real> velocity,
                                  Mask near) {
  const WallHit<Real> surface = surface_of(edges, mover, pose, position);
  const Vec2<Real> theirs = velocity_at(pose, position - surface.normal * surface.distance);
  const Vec2<Real> closing = velocity - theirs;
  const Real speed = length(closing);
  const Real gap = max(surface.distance - radius, 0.0F);
  const Mask nearing = near && dot(closing, surface.normal) < -0.01F && gap < mover_warning * speed;
  if (!any(nearing)) {
    return {nearing, gap, velocity};
  }
  const Vec2<Real> ahead = closing * (1.0F / max(speed, 0.01F));
  const Silhouette<Real> seen = silhouette_of(edges, mover, pose, position, ahead);
  const Real to_left = seen.left + radius + mover_berth;
  const Real to_right = radius + mover_berth - seen.right;
  // An even choice goes to the right.
  const Real aside = select(to_left + 0.01F < to_right, to_left, -to_right);
  const Vec2<Real> past = ahead * (gap + mover_berth) + left_of(ahead) * aside;
  const Real touching = clamp(1.0F - gap * (1 / mover_berth), 0.0F, 1.0F);
  const Vec2<Real> along =
      past - surface.normal * (min(Real{0.0F}, dot(past, surface.normal)) * touching);
  return {nearing && to_left > 0.0F && to_right > 0.0F, gap,
          unit_or(theirs + unit_or(along, surface.normal) * speed, left_of(ahead))};
}

/// The lanes of `asked` from whom no wall hides the mover.
template <class Lanes, class Mask>
THRONG_HD Mask can_see(const Step& step, const Lanes& lanes, const Mover& mover, const Pose& pose,
                       Mask asked) {
  return test_lanes(asked, lanes.index(), 0, [&](int slot, int) THRONG_INLINE_LAMBDA {
    const Float2 eye = step.agents.position[slot];
    const WallHit<float> nearest = surface_of(step.movers.edges, mover, pose, eye);
    return nearest.distance < step.work.clearance[slot] ||
           is_straight_walk(step.grid.shape, step.wall_index, eye,
                            eye - nearest.normal * nearest.distance, 0);
  });
}

/// The desired direction of someone who remembers `home`. Those who stand wait until it is safe
/// there.
template <class Real, class Mask>
THRONG_HD Vec2<Real> homewards(const Step& step, Vec2<Real> position, Real radius,
                               Vec2<Real> desired, Vec2<Real> home, Mask& waiting) {
  const Vec2<Real> none{0.0F, 0.0F};
  const Mask walking = dot(desired, desired) > 0.0F;
  waiting = false;
  for_each_mover(
      step, home, [&](const Mover& mover, const Pose& pose, Mask near) THRONG_INLINE_LAMBDA {
        const auto there = dodge(step.movers.edges, mover, pose, home, radius, none, near);
        waiting = waiting || (near && !walking && (there.needed || there.gap < mover_berth));
      });
  const Real slope =
      clamp(cross(desired, home - position) * homing_slope, -steepest_homing, steepest_homing);
  const Mask strayed = !waiting && length(home - position) > home_reach;
  return unit_or(
      select(walking, desired + left_of(desired) * slope, select(strayed, home - position, none)),
      none);
}

/// Bends the desired direction round the movers, and back again once they have passed.
struct GiveWay {
  static constexpr const char* name = "give_way";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    using Real = typename Lanes::Real;
    using Mask = typename Lanes::Mask;
    const Movers& all = step.movers;
    const int now = step.counters->step;
    const auto id = lanes.load(step.agents.id);
    const Vec2<Real> position = load(lanes, step.agents.position);
    const Real radius = lanes.load(step.agents.radius);
    Vec2<Real> desired = load(lanes, step.work.desired);

    const Mask remembers = gather(all.homing_until, id) > now;
    Mask disturbed = false;
    if (any(remembers)) {
      const Vec2<Real> home = select(remembers, gather_point(all.homes, id), position);
      desired =
          select(remembers, homewards(step, position, radius, desired, home, disturbed), desired);
      disturbed = disturbed && remembers;
    }
    for_each_mover(
        step, position, [&](const Mover& mover, const Pose& pose, Mask near) THRONG_INLINE_LAMBDA {
          const Vec2<Real> velocity = desired * lanes.load(step.agents.top_speed);
          const auto way = dodge(all.edges, mover, pose, position, radius, velocity, near);
          const Mask felt =
              can_see(step, lanes, mover, pose, near && (way.needed || way.gap < jostling_gap));
          desired = select(felt && way.needed, way.direction, desired);
          disturbed = disturbed || felt;
        });
    store(lanes, step.work.desired, desired);
    for_each_lane(disturbed && lanes.active(), lanes.index(), id,
                  [&](int slot, int who) THRONG_INLINE_LAMBDA {
                    if (all.homing_until[who] <= now) {
                      all.homes[who] = step.agents.position[slot];
                    }
                    all.homing_until[who] = now + to_int(homing_time / step.dt + 0.5F);
                  });
  }
};

/// Ends each move outside the movers. Walls come after this, and have the last word.
struct ClearOfMovers {
  static constexpr const char* name = "clear_of_movers";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    using Real = typename Lanes::Real;
    const Vec2<Real> position = load(lanes, step.agents.position);
    const Real radius = lanes.load(step.agents.radius);
    Vec2<Real> move = load(lanes, step.work.move);
    const auto push = [&](const Mover& mover, const Pose& pose, auto near) THRONG_INLINE_LAMBDA {
      const WallHit<Real> surface = surface_of(step.movers.edges, mover, pose, position + move);
      // Someone on whom a mover appears is eased out, not thrown.
      const Real most =
          length(move) + (length(velocity_at(pose, position)) + fastest_push) * step.dt;
      const Real depth = radius - surface.distance;
      move = select(near && depth > 0.0F, move + surface.normal * select(depth < most, depth, most),
                    move);
    };
    for_each_mover(step, position, push);
    store(lanes, step.work.move, move);
  }
};

}  // namespace throng::kernels
