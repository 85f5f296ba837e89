#pragma once

#include "kernels/maths/random.hpp"
#include "kernels/state/step.hpp"

namespace throng::kernels {

/// Sends those at the end of a leg on to the next, out of the scene, or to rest, and those who
/// have strayed from their rest back onto their leg.
struct Retire {
  static constexpr const char* name = "retire";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    const auto arrived = lanes.load(step.work.arrived);
    const auto done = arrived != 0 || lanes.load(step.work.crowded_out) == 1;
    for_each_lane(lanes.active() && done, lanes.index(), arrived, [&](int slot, int at_goal) {
      int& leg = step.agents.leg[slot];
      const int next = at_goal == 1 ? step.routes.legs[leg].next : Leg::stay;
      if (at_goal == -1) {
        leg = settled(leg);
        step.agents.stalled[slot] = 0;
        atomic_add(&step.counters->settled, -1);
      } else if (next == Leg::leave) {
        leg = gone;
        atomic_add(&step.counters->exited, 1);
        note(step.measures.log,
             {step.counters->step, Event::Kind::exited, step.agents.id[slot], -1});
        const Float2 place = step.agents.position[slot];
        const int when = scramble(scramble(step.agents.id[slot]) ^ step.counters->step);
        atomic_add(&step.counters->exit_digest,
                   scramble(scramble(when ^ bits_of(place.x)) ^ bits_of(place.y)));
      } else if (next == Leg::stay) {
        leg = settled(leg);
        atomic_add(&step.counters->settled, 1);
      } else {
        leg = next;
      }
    });
  }
};

/// Ends the step. The clock stops once everyone has left, so the host may queue steps blindly.
struct Tick {
  static constexpr const char* name = "tick";

  THRONG_HD void operator()(const Step& step, int /*only*/) const {
    Counters& counters = *step.counters;
    const int stepped = step.binned();
    counters.filled = stepped;
    counters.agent_steps += stepped;
    if (stepped > 0 || counters.exited < step.people) {
      ++counters.step;
    }
  }
};

}  // namespace throng::kernels
