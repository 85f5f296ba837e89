#pragma once

// From the grid back to people (Narain et al. 2009, section 3.3).

#include "kernels/features/pressure/splat.hpp"

namespace throng::kernels::pressure {

/// Pressure carries nobody more than this above their own speed. Metres a second.
inline constexpr float fastest_carry = 1;

/// Someone for whom the flow makes less than `content_pace` of their speed sidesteps towards where
/// it makes more: `lane_pull` times its gain over a cell, and at most `fastest_sidestep` metres a
/// second. With eq. 3 alone, streams that have mixed in a jam never part again.
inline constexpr float content_pace = 0.85F, lane_pull = 3, fastest_sidestep = 0.6F;
/// Slower people judge the flow as if this were their speed. Metres a second.
inline constexpr float slowest_pace = 0.6F;
/// The grid can miss a narrow door. So within this many metres of a wall, fading by twice as many,
/// people who head for it follow their own route alone.
inline constexpr float wall_layer = 0.3F;

/// How much of the push and the flow is left. Those who go along a wall keep most, or they would
/// crush each other in a narrow lane.
template <class Real>
THRONG_HD Real grid_share(Real clearance, Real towards_wall) {
  return 1.0F - clamp(2.0F - clearance * (1 / wall_layer), 0.0F, 1.0F) *
                    clamp(0.3F + 5.0F * towards_wall, 0.0F, 1.0F);
}

/// The velocity of eq. 3, in a crowd at `fullness` of its greatest density. What pressure takes
/// from a velocity, it takes in full: otherwise the thin edge of a jam would press on into it.
template <class Real>
THRONG_HD Vec2<Real> blend(Vec2<Real> own, Vec2<Real> push, Vec2<Real> flow, Real fullness) {
  return own + push + (flow - own - push) * fullness;
}

/// `slope` is the gradient of the flow's part along `desired`, and `pace` that part's share of the
/// person's speed.
template <class Real>
THRONG_HD Vec2<Real> sidestep(Vec2<Real> desired, Vec2<Real> slope, Real pace, Real fullness) {
  const Real urge = lane_pull * fullness * clamp(content_pace - pace, 0.0F, 1.0F);
  return left_of(desired) *
         clamp(cross(desired, slope) * urge, -fastest_sidestep, fastest_sidestep);
}

/// `aggregate` follows the flow as far as the crowd is dense. The other models have steered
/// already, and get only the push.
struct Carry {
  static constexpr const char* name = "carry";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    using Real = typename Lanes::Real;
    using Mask = typename Lanes::Mask;
    const Space& space = step.pressure;
    const Mask carried = lanes.load(step.scratch.bulk) > 0.0F;
    if (!any(carried)) {
      return;
    }
    const auto sees = lanes.load(step.scratch.sees);
    const Corners<Lanes> corners(load(lanes, step.scratch.on_grid), sees, space.stride());
    const Real top_speed = lanes.load(step.agents.top_speed);
    const Vec2<Real> own = load(lanes, step.work.move) * (1 / step.dt);
    const Vec2<Real> push{corners.x(space.push(), 0.0F).value, corners.y(space.push(), 0.0F).value};
    Vec2<Real> velocity = own + push;

    const Mask flows = having(step, lanes, Profile::flows);
    if (any(flows)) {
      const auto x = corners.x(space.flow(), own.x);
      const auto y = corners.y(space.flow(), own.y);
      const Vec2<Real> flow{x.value, y.value};
      const Real fullness =
          min(corners.weighted(space.load) / max(corners.weighted(space.limit), 1e-6F), 1.0F);
      const Vec2<Real> desired = load(lanes, step.work.desired);
      const Vec2<Real> slope{dot(desired, {x.along, y.across}), dot(desired, {x.across, y.along})};
      const Real share =
          grid_share(lanes.load(step.work.clearance), -dot(desired, load(lanes, step.work.normal)));
      const Vec2<Real> blended = blend(own, push * share, flow, fullness * share);
      const Vec2<Real> aside =
          sidestep(desired, slope, dot(flow, desired) / max(top_speed, slowest_pace), fullness);
      const Mask seeks = sees == every_corner && having(step, lanes, Profile::seeks_lanes);
      velocity = select(flows, select(seeks, blended + aside, blended), velocity);
    }
    store_where(carried && (flows || dot(push, push) > 0.0F), lanes, step.work.move,
                at_most(velocity, max(top_speed + fastest_carry, length(own))) * step.dt);
  }
};

}  // namespace throng::kernels::pressure
