#pragma once

#include "kernels/features/minds/behaviour.hpp"
#include "kernels/features/minds/intent.hpp"
#include "kernels/features/minds/planner.hpp"

namespace throng::kernels::minds {

/// The share of their pace that wanderers keep.
inline constexpr float strolling = 0.6F;
/// Below this share of their pace, those who want to walk are held up.
inline constexpr float held_up_share = 0.4F;

struct EmptyLists {
  static constexpr const char* name = "empty_thinkers";

  THRONG_HD void operator()(const Step& step, int /*only*/) const {
    *step.minds.thinker_count = *step.minds.planner_count = 0;
    step.minds.searcher_counts[0] = step.minds.searchers[0].count;
    step.minds.searcher_counts[1] = step.minds.searchers[1].count;
  }
};

/// Shows everyone's sign to their neighbours, and lists those who think in this step.
struct ListThinkers {
  static constexpr const char* name = "list_thinkers";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    const Minds& all = step.minds;
    const auto id = lanes.load(step.agents.id);
    const auto row = lanes.load(step.agents.row);
    const auto sign = gather(all.orders, &Order::sign, row);
    const auto is_urgent = (sign & Order::urgent) != 0;
    const auto course = gather(all.orders, &Order::course, row);
    // Those who steer by their own aims, or wait for one, also mind them halfway between turns.
    const auto has_turn = is_turn_of(all, id, step.counters->step) ||
                          ((course == Order::to_aim || course == Order::stand) &&
                           is_turn_of(all, id, step.counters->step + all.period / 2));
    lanes.store(step.scratch.signs, select(has_turn && !is_urgent, sign + Order::urgent, sign));
    lanes.store(step.scratch.cues, cue_of(course, sign));
    lanes.store(step.scratch.radii, lanes.load(step.agents.radius));
    for_each_lane(
        lanes.active() && (is_urgent || has_turn), lanes.index(), id,
        [&](int slot, int /*id*/) { all.thinkers[atomic_add(all.thinker_count, 1)] = slot; });
  }
};

THRONG_HD void count_delay(Thinker& me) {
  const Agents& agents = me.step.agents;
  const int leg = agents.leg[me.slot];
  const bool wants_to_walk = me.course == Order::to_aim ||
                             (me.course != Order::stand && leg >= 0 && leg != me.all.idle_leg);
  if (wants_to_walk) {
    const Float2 velocity = agents.velocity[me.slot];
    const bool is_held = dot(velocity, velocity) < square(held_up_share * me.personality.pace);
    me.mind.held = max(me.mind.held + (is_held ? me.all.period : -me.all.period), 0);
  }
}

/// How the other stages are to move them.
THRONG_HD void embody(Thinker& me) {
  const Personality& personality = me.personality;
  const Agents& agents = me.step.agents;
  const int action = me.mind.state >= 0 ? me.all.states[me.mind.state].action : Behaviour::go_to;
  const bool panics = me.is(Order::panicked);
  const float walk = personality.pace *
                     (action == Behaviour::wander && me.course == Order::to_aim ? strolling : 1);
  agents.top_speed[me.slot] =
      panics || action == Behaviour::flee ? running_speed_of(personality) : walk;
  agents.profile[me.slot] =
      panics ? me.all.first_panic_profile + personality.crowd : personality.profile;
  agents.radius[me.slot] = me.is(Order::fallen) ? lying_radius : me.radius();
  me.set(Order::pushes, panics || pushes(personality.profile));
}

THRONG_HD void think(const Step& step, int slot) {
  Thinker me(step, slot);
  const bool is_newcomer = me.course == Order::unborn;
  const bool has_turn = is_turn_of(me.all, me.id, me.now);
  me.set(Order::urgent, false);
  if (is_newcomer) {
    me.course = Order::by_leg;
    if (me.mind.state >= 0) {
      enter_state(me, me.mind.state);
    }
  } else if (has_turn) {
    const Sensed seen = Senses(me).look_round();
    feel_fear(me, seen, take_in_news(me, seen));
    keep_balance(me, seen);
    be_exposed(me, seen);
    watch_step(me, seen);
    count_delay(me);
    if (me.mind.state >= 0 && !me.is(Order::fallen)) {
      move_on(me, seen);
    }
  } else {
    take_in_news(me, {});  // They may have stepped through a door, and before a fire.
  }
  if (me.is(Order::fallen)) {
    me.course = Order::stand;
    give_up_place(me);
  } else {
    me.course = Order::by_leg;
    if (me.mind.state >= 0) {
      act(me);
    }
  }
  if (me.course != Order::by_leg) {
    drop_stale_way(me);
  } else if (find_way(me, has_turn)) {
    me.all.planners[atomic_add(me.all.planner_count, 1)] = slot;
  }
  embody(me);
  me.commit();
}

/// On a CPU, a thought would spend a third of its time in waiting for these.
THRONG_HD void prefetch_mind([[maybe_unused]] const Step& step, [[maybe_unused]] int row) {
#ifndef __CUDA_ARCH__
  const Minds& all = step.minds;
  __builtin_prefetch(&all.minds[row].state);
  __builtin_prefetch(&all.minds[row].exposure);
  __builtin_prefetch(&all.personalities[row].crowd);
  __builtin_prefetch(&all.personalities[row].dose);
  __builtin_prefetch(&all.orders[row]);
  __builtin_prefetch(all.known + static_cast<std::ptrdiff_t>(row) * all.words);
#endif
}

struct Think {
  static constexpr const char* name = "think";
  static constexpr int strips_per_task = 256;
  static constexpr int items_per_thread = 1;

  THRONG_HD void operator()(const Step& step, int first, int end) const {
    for (int at = first; at < end; ++at) {
      if (constexpr int ahead = 4; at + ahead < end) {
        prefetch_mind(step, step.agents.row[step.minds.thinkers[at + ahead]]);
      }
      think(step, step.minds.thinkers[at]);
    }
  }
};

template <class Launcher>
void launch(Launcher& launcher, const Step& step) {
  const Minds& all = step.minds;
  launcher.over_items(1, EmptyLists{});
  if (all.way_count > 0) {
    launcher.over_items(all.way_count, TurnOverLoads{});
  }
  launcher.over_agents(ListThinkers{});
  launcher.over_batches(all.thinker_count, step.slots, Think{});
  for (const int round : {0, 1}) {
    if (const Searchers& searchers = all.searchers[round]; searchers.count > 0) {
      launcher.over_batches(all.searcher_counts + round, searchers.count, Plan{searchers});
    }
  }
  if (all.place_count > 0) {
    launcher.over_items(all.place_count, Serve{});
  }
}

}  // namespace throng::kernels::minds
