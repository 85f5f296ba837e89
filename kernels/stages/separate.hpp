#pragma once

#include "kernels/maths/fixed_sum.hpp"
#include "kernels/space/bodies.hpp"
#include "kernels/space/neighbours.hpp"
#include "kernels/space/parting.hpp"
#include "kernels/space/wall_search.hpp"

namespace throng::kernels {

/// The shares of an overlap that each of a pair undoes in a second: of bodies, and of personal
/// space.
inline constexpr float body_stiffness = 6.0F, space_stiffness = 1.5F;
/// Longer steps push no further than one of this length: six neighbours would overshoot. Seconds.
inline constexpr float longest_push = 0.04F;
inline constexpr float fastest_push = 2.0F;  ///< Metres a second.

/// Someone who has halted stands firm against this much of a push, and so does not
/// spring back. There is no such hold from `firm_speed` up, nor in touch with someone going another
/// way. Metres a second.
inline constexpr float footing = 0.2F, firm_speed = 0.05F;

/// Someone who has stalled for this long this near to the settled of their party stops too.
inline constexpr float settling_time = 5.0F, settling_gap = 0.3F;
/// Pressure can hold the last to come further off than that.
inline constexpr float giving_up_time = 15.0F, giving_up_gap = 0.45F;

/// How fast to move away from a body `gap` metres off (Pelechano 2007, eq. 13). Metres a second.
/// Personal space is one's own, so someone with none moves another without being moved (4.1.5).
template <class Real>
THRONG_HD Real repulsion(Real gap, Real personal_space) {
  return max(-gap, 0.0F) * body_stiffness + max(personal_space - gap, 0.0F) * space_stiffness;
}

template <class Real>
THRONG_HD Real footing_at(Real speed) {
  return footing * max(1.0F - speed * (1 / firm_speed), 0.0F);
}

/// Adds the pushes of neighbours to the move, and notices who is crowded out of their goal.
struct Separate {
  static constexpr const char* name = "separate";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    using Real = typename Lanes::Real;
    using Int = typename Lanes::Int;
    using Mask = typename Lanes::Mask;
    const Agents& agents = step.agents;
    const Leg* legs = step.routes.legs;
    const Vec2<Real> position = load(lanes, agents.position);
    const Real radius = lanes.load(agents.radius);
    const Real clearance = lanes.load(step.work.clearance);
    const Real space = trait(step, lanes, &Profile::personal_space);
    const Int slot = lanes.index();

    const Int leg = lanes.load(agents.leg);
    const Mask stalled = leg >= 0 && lanes.load(agents.stalled) > settling_time;
    Int party = Leg::no_party;
    Mask crowded_out = false;
    if (any(stalled)) {
      party = select(stalled, gather(legs, &Leg::party, max(leg, 0)), party);
      crowded_out = stalled && gather(legs, &Leg::kind, max(leg, 0)) == Leg::spread;
    }
    const Mask may_settle = party != Leg::no_party;
    const Mask pushed = having(step, lanes, Profile::pushed);
    if (!any(pushed || may_settle)) {
      lanes.store(step.work.crowded_out, select(crowded_out, Int{1}, Int{0}));
      return;
    }
    const Real near_enough = select(lanes.load(agents.stalled) > giving_up_time,
                                    Real{giving_up_gap}, Real{settling_gap});
    const Real reach = radius + select(may_settle, max(space, near_enough), space);

    const Vec2<Real> desired = load(lanes, step.work.desired);
    const Real give = lanes.load(step.work.give);
    FixedVectorSum<Lanes, 16> pushes;
    FixedSum<Lanes, 16> backward;
    Mask making_way = false;
    const auto is_near = [&](int other) THRONG_INLINE_LAMBDA {
      const Vec2<Real> away = position - broadcast<Real>(agents.position[other]);
      // The fallen push nobody (4.1.6).
      const Real theirs = agents.radius[other];
      return both(theirs > lying_radius, dot(away, away) < square(reach + theirs));
    };
    const auto feel = [&](const Neighbour<Int>& other, Mask near) THRONG_INLINE_LAMBDA {
      const Vec2<Real> away =
          offset_or_parting(step, lanes, other, near, position - gather(agents.position, other));
      const Real inverse_distance = inverse_sqrt(dot(away, away) + 1e-20F);
      const Real distance = dot(away, away) * inverse_distance;
      const Mask felt = in_sight(step, slot, clearance, other, distance, near);
      const Real cosine = dot(desired, gather(step.work.desired, other));
      const Real gap = distance - touching_distance(radius + gather(agents.radius, other),
                                                    give + gather(step.work.give, other), cosine);
      making_way = making_way || (felt && gap < 0.0F && cosine < side_on_cosine);
      const Real weight = repulsion(gap, space) * inverse_distance;
      pushes.add(felt, away, weight);
      backward.add(max(-dot(away, desired), 0.0F), backward.scaled(felt, weight));
      if (any(may_settle)) {
        const Int settled_on = settled(gather(agents.leg, other));
        crowded_out = crowded_out || (felt && may_settle && settled_on >= 0 &&
                                      party == gather(legs, &Leg::party, max(settled_on, 0)));
      }
    };
    for_each_neighbour(step.grid, site_of(agents, lanes).at(position), slot, 1, is_near, feel,
                       Vicinity<Lanes>(agents.position, position, reach + step.largest_radius));

    const Vec2<Real> total = pushes.total();
    const Real held = select(making_way, Real{0.0F}, footing_at(lanes.load(agents.speed)));
    const Real strength = max(length(total), 1e-6F);
    const Vec2<Real> push = total * (clamp(strength - held, 0.0F, fastest_push) / strength);
    store_where(pushed, lanes, agents.resistance, backward.total());
    lanes.store(step.work.crowded_out, select(crowded_out, Int{1}, Int{0}));
    store_where(pushed, lanes, step.work.move,
                load(lanes, step.work.move) + push * min(step.dt, longest_push));
  }
};

}  // namespace throng::kernels
