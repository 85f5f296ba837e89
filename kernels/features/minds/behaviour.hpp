#pragma once

// The state machine: which transition to take, and what each action asks of the body.

#include "kernels/features/minds/feelings.hpp"
#include "kernels/features/minds/places.hpp"

namespace throng::kernels::minds {

/// Wanderers choose a spot within a square of twice this side, and another after this long.
inline constexpr float wander_reach = 6, wander_time = 10;
inline constexpr int wander_tries = 4;
/// Followers stop this far from whom they follow, and those who flee look this far ahead. Metres.
inline constexpr float following_gap = 1.2F, flight_reach = 3;

/// Keeps the count of the settled.
THRONG_HD void take_leg(Thinker& me, int leg) {
  int& own = me.step.agents.leg[me.slot];
  if (own < 0) {
    atomic_add(&me.step.counters->settled, -1);
  }
  own = leg;
}

THRONG_HD int leg_of_state(const Thinker& me) {
  const int leg = me.all.state_legs[me.personality.crowd * me.all.state_count + me.mind.state];
  return leg < 0 ? me.personality.leg : leg;
}

THRONG_HD void enter_state(Thinker& me, int index) {
  const Behaviour& state = me.all.states[index];
  Mind& mind = me.mind;
  if (state.place != mind.place) {
    give_up_place(me);
  }
  mind.place = state.place;
  mind.state = index;
  mind.since = me.now;
  mind.held = mind.aim_until = 0;
  me.sign = (me.sign & ~Order::state_bits) | (index + 1);
  take_leg(me, leg_of_state(me));
  me.step.agents.stalled[me.slot] = 0;
  me.report(Event::Kind::state, index);
}

THRONG_HD bool holds(const Thinker& me, int when) {
  const Mind& mind = me.mind;
  const int action = me.all.states[mind.state].action;
  switch (when) {
    case Transition::arrived:
      if (mind.place >= 0) {
        return mind.seat >= 0 &&
               (me.is_near(me.all.spots[me.all.places[mind.place].first_seat + mind.seat],
                           spot_reach) ||
                to_real(mind.held) * me.step.dt > seat_patience);
      }
      return me.step.agents.leg[me.slot] < 0 ||
             (me.course == Order::stand && action == Behaviour::follow) ||
             (action == Behaviour::flee && me.course == Order::by_leg &&
              me.step.agents.leg[me.slot] == me.all.idle_leg);
    case Transition::admitted:
      return mind.seat >= 0;
    case Transition::served:
      return mind.seat >= 0 && me.now >= mind.served;
    case Transition::impatient:
      return (mind.rank >= 0 ? me.now - mind.served
                             : (action == Behaviour::wait ? me.now - mind.since : mind.held)) >
             me.personality.patience;
    case Transition::panicked:
      return me.is(Order::panicked);
    case Transition::calm:
      return !me.is(Order::panicked);
    case Transition::caught:
      return me.is(Order::caught);
    default:
      return true;
  }
}

/// Takes the first transition that holds, if any does.
THRONG_HD void move_on(Thinker& me, const Sensed& seen) {
  constexpr float disc = 3.1415927F * earshot * earshot;
  const Mind& mind = me.mind;
  const Behaviour& state = me.all.states[mind.state];
  for (int k = state.first_transition; k < state.first_transition + state.transitions; ++k) {
    const Transition& way = me.all.transitions[k];
    const int this_stay = scramble(mind.since) ^ k;
    if (holds(me, way.when) &&
        me.now - mind.since >= draw(way.after, me.step.seed, Purpose::after, me.id, this_stay) &&
        me.chance(Purpose::branch, this_stay) < way.chance &&
        me.chance(Purpose::whim, scramble(me.now) ^ k) < way.rate &&
        to_real(seen.close + 1) >= way.density * disc &&
        (way.near < 0 || (seen.states >> way.near & 1U) != 0) &&
        (way.signal < 0 ||
         (me.knows(way.signal) && me.now - mind.learnt >= me.personality.reaction))) {
      return enter_state(me, way.to);
    }
  }
}

/// These three return false if the state's leg is to lead instead.
THRONG_HD bool wander(Thinker& me, const Leg& leg) {
  const auto is_allowed = [&](Float2 point) {
    return !leg.has_outline() ||
           locate(me.step.routes.edges + leg.first_edge, leg.edges, point).winding != 0;
  };
  Mind& mind = me.mind;
  // A leg ends a hair outside its area.
  if (mind.aim_until == 0 && me.step.agents.leg[me.slot] >= 0 && !is_allowed(me.position)) {
    return false;
  }
  if (me.now >= mind.aim_until || me.is_near(mind.aim, 2 * spot_reach)) {
    mind.aim = me.position;
    mind.aim_until = me.now + steps_in(me.step, wander_time);
    for (int k = 0; k < wander_tries; ++k) {
      const int when = scramble(me.now) ^ k;
      const Float2 offset{me.chance(Purpose::wander_x, when) - 0.5F,
                          me.chance(Purpose::wander_y, when) - 0.5F};
      if (const Float2 spot = me.position + offset * (2 * wander_reach);
          is_allowed(spot) && me.can_walk_to(spot)) {
        mind.aim = spot;
        break;
      }
    }
  }
  aim_for(me, mind.aim);
  return true;
}

THRONG_HD bool follow(Thinker& me, int state) {
  Mind& mind = me.mind;
  if (const int other = nearest_in_state(me, state); other >= 0) {
    mind.aim = me.step.agents.position[other];
    mind.aim_until = me.now + steps_in(me.step, wander_time);
    me.course = me.is_near(mind.aim, following_gap) ? Order::stand : Order::to_aim;
    return true;
  }
  // To where they were last seen, from which they may be seen again.
  me.course = Order::to_aim;
  return me.now < mind.aim_until && !me.is_near(mind.aim, spot_reach);
}

THRONG_HD bool flee(Thinker& me, int state) {
  const int threat = state >= 0 ? nearest_in_state(me, state) : nearest_hazard(me);
  if (threat < 0) {
    return false;
  }
  const Float2 danger =
      state >= 0 ? me.step.agents.position[threat] : me.all.signals[threat].centre;
  // Those who have somewhere to run to would else turn back whenever their way comes in sight of
  // it.
  if (leg_of_state(me) != me.all.idle_leg &&
      !me.is_near(danger, flight_reach + (state >= 0 ? 0 : me.all.signals[threat].radius))) {
    return false;
  }
  // Straight away if they can, and otherwise an eighth of a turn further round, to either side.
  constexpr float eighth = 0.70710678F;
  const Float2 away = unit_or(me.position - danger, Float2{1, 0});
  const float side = (me.id & 1) == 0 ? 1 : -1;
  for (int k = 0; k < 5; ++k) {
    const float forward = k == 0 ? 1 : (k < 3 ? eighth : 0);
    const float aside = (k == 0 ? 0 : (k < 3 ? eighth : 1)) * (k % 2 == 1 ? side : -side);
    if (const Float2 spot = me.position + (away * forward + left_of(away) * aside) * flight_reach;
        me.can_walk_to(spot)) {
      me.mind.aim = spot;
      me.course = Order::to_aim;
      return true;
    }
  }
  return false;
}

/// Sets the course and the leg for the state's action.
THRONG_HD void act(Thinker& me) {
  const Behaviour& state = me.all.states[me.mind.state];
  const int leg = leg_of_state(me);
  const int own = me.step.agents.leg[me.slot];
  bool leads_itself = false;
  if (state.place >= 0) {
    leads_itself = visit(me, state.place);
  } else if (state.action == Behaviour::wander) {
    leads_itself = wander(me, me.step.routes.legs[leg]);
  } else if (state.action == Behaviour::follow) {
    leads_itself = follow(me, state.other);
  } else if (state.action == Behaviour::flee) {
    leads_itself = flee(me, state.other);
  }
  if (leads_itself) {
    take_leg(me, me.all.idle_leg);
  } else {
    me.course = Order::by_leg;
    // A runner's leg can end round a corner from the queue.
    if (own == me.all.idle_leg || (own < 0 && state.place >= 0)) {
      take_leg(me, leg);
    }
  }
}

}  // namespace throng::kernels::minds
