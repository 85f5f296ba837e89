#pragma once

// News, panic (Pelechano 2007, 4.1.7), falls (4.1.6), and the trait that spreads.

#include "kernels/features/minds/senses.hpp"
#include "kernels/space/outline.hpp"

namespace throng::kernels::minds {

/// A hazard is seen from this far beyond its edge. Metres.
inline constexpr float hazard_sight = 15;
/// What hearsay keeps of a signal's fright.
inline constexpr float hearsay = 0.8F;
/// Fear passes this many times as fast in sight of a leader.
inline constexpr int soothing = 3;
/// Those of mobility 1 can fall from this net press up, and at twice as much do so at this rate.
inline constexpr float steadiness = 0.11F;   ///< Metres.
inline constexpr float falling_rate = 0.1F;  ///< A second.
/// The fallen wait this long for room to get up, and then others must make it. Seconds.
inline constexpr float longest_underfoot = 30;
/// The berths that people give the fallen, and the edge of a hazard. Metres.
inline constexpr float lying_berth = 0.7F, hazard_berth = 1.5F;

THRONG_HD float seconds_per_thought(const Step& step) {
  return to_real(step.minds.period) * step.dt;
}

THRONG_HD bool has_more_to_learn(const Thinker& me) {
  int unknown = me.is(Order::familiar) ? 0 : 1;
  for (int word = 0; word <= me.all.door_words; ++word) {
    unknown |= me.step.switches.truth[word] & ~me.known[word];
  }
  return unknown != 0;
}

/// Takes over what the speaker knows, as far as it is still true.
THRONG_HD void listen(Thinker& me, int speaker) {
  const Minds& all = me.all;
  const int id = me.step.agents.id[speaker];
  const int row = me.step.agents.row[speaker];
  const int sign = me.step.scratch.signs[speaker];
  if ((sign & Order::leader) == 0 &&
      random_unit(me.step.seed, Purpose::talk, id, me.now) >= all.personalities[row].talkative) {
    return;
  }
  if ((sign & Order::familiar) != 0 && !me.is(Order::familiar)) {
    me.set(Order::familiar, true);
    me.has_news = true;
  }
  const int* const theirs = all.known + static_cast<std::ptrdiff_t>(row) * all.words;
  for (int word = 0; word < (me.is(Order::familiar) ? 1 + all.door_words : all.words); ++word) {
    const int fresh = theirs[word] & me.step.switches.truth[word] & ~me.known[word];
    me.known[word] |= fresh;
    me.has_news = me.has_news || fresh != 0;
  }
}

THRONG_HD bool perceives(const Thinker& me, const Signal& signal) {
  if (signal.radius > 0) {
    return me.is_near(signal.centre, signal.radius) ||
           (me.is_near(signal.centre, signal.radius + hazard_sight) && me.sees(signal.centre));
  }
  return signal.edges == 0 ||
         locate(me.all.edges + signal.first_edge, signal.edges, me.position).winding != 0;
}

/// Returns the greatest fright of what they perceive, or have just been told.
THRONG_HD float take_in_news(Thinker& me, const Sensed& seen) {
  const Minds& all = me.all;
  const int before = me.known[0];
  if (seen.speaker >= 0 && has_more_to_learn(me)) {
    listen(me, seen.speaker);
  }
  float fright = 0;
  for (int k = 0; k < me.step.switches.signal_count; ++k) {
    if ((me.step.switches.truth[0] >> k & 1) == 0) {
      me.believe(k, false);
    } else if (perceives(me, all.signals[k])) {
      me.believe(k, true);
      fright = max(fright, all.signals[k].fright);
    } else if (((me.known[0] & ~before) >> k & 1) != 0) {
      fright = max(fright, hearsay * all.signals[k].fright);
    }
  }
  me.mind.learnt = (me.known[0] & ~before) != 0 ? me.now : me.mind.learnt;
  return fright;
}

/// Fear counts the thoughts until calm. What is caught from others is less than theirs, so a crowd
/// cannot keep itself in a panic once the cause has gone.
THRONG_HD void feel_fear(Thinker& me, const Sensed& seen, float fright) {
  const int before = (me.sign & Order::fear_bits) >> Order::fear_shift;
  const float nerve = 1 - me.personality.proneness;
  int fear = max(before - (seen.has_leader ? soothing : 1), 0);
  if (!seen.has_leader && fright > nerve) {
    fear = me.all.panic.thoughts;
  } else if (!seen.has_leader && seen.panicked > 0 &&
             min(first_fright + further_fright * to_real(seen.panicked - 1), most_fright) > nerve) {
    fear = max(fear, seen.fear - 2);
  }
  me.mind.breaks = before == 0 && fear > 0 ? me.now + me.personality.reaction : me.mind.breaks;
  const bool panics = fear > 0 && me.now >= me.mind.breaks;
  if (panics != me.is(Order::panicked)) {
    me.report(panics ? Event::Kind::panicked : Event::Kind::calmed);
  }
  me.sign = (me.sign & ~Order::fear_bits) | fear << Order::fear_shift;
  me.set(Order::panicked, panics);
}

THRONG_HD void keep_balance(Thinker& me, const Sensed& seen) {
  const PanicRules& rules = me.all.panic;
  if (me.is(Order::fallen)) {
    if (me.now - me.mind.rises >= (seen.is_touched ? steps_in(me.step, longest_underfoot) : 0)) {
      me.set(Order::fallen, false);
      me.report(Event::Kind::got_up);
    }
    return;
  }
  const float press = length(Float2{to_real(seen.push_x), to_real(seen.push_y)}) * (1 / sum_unit);
  const float excess = press / (steadiness * me.personality.mobility) - 1;
  if (rules.falls == 1 &&
      me.chance(Purpose::fall, me.now) < excess * falling_rate * seconds_per_thought(me.step)) {
    me.set(Order::fallen, true);
    me.mind.rises = me.chance(Purpose::rise, me.now) < rules.get_up
                        ? me.now + draw(rules.down, me.step.seed, Purpose::down, me.id, me.now)
                        : never;
    me.report(Event::Kind::fell);
  }
}

THRONG_HD void be_exposed(Thinker& me, const Sensed& seen) {
  Mind& mind = me.mind;
  mind.exposure += to_real(seen.contagion) * (seconds_per_thought(me.step) / sum_unit);
  if (!me.is(Order::caught) && seen.contagion > 0 && mind.exposure > me.personality.dose) {
    me.set(Order::caught, true);
    mind.caught = me.now;
    me.report(Event::Kind::caught);
  }
  if (mind.caught >= 0 && me.now - mind.caught >= me.all.contagion.incubation) {
    me.set(Order::contagious, true);
  }
}

/// The nearest hazard that they know of and are within sight of, or -1.
THRONG_HD int nearest_hazard(const Thinker& me) {
  int found = -1;
  float least = hazard_sight;
  for (int k = 0; k < me.step.switches.signal_count; ++k) {
    const Signal& signal = me.all.signals[k];
    if (const float gap = length(signal.centre - me.position) - signal.radius;
        signal.radius > 0 && me.knows(k) && gap < least) {
      found = k;
      least = gap;
    }
  }
  return found;
}

/// Chooses what `ApplyIntent` steers round.
THRONG_HD void watch_step(Thinker& me, const Sensed& seen) {
  const int hazard = nearest_hazard(me);
  me.set(Order::swerves, seen.lying >= 0 || hazard >= 0);
  if (seen.lying >= 0) {
    me.mind.obstacle = me.step.agents.position[seen.lying];
    me.mind.berth = lying_berth;
  } else if (hazard >= 0) {
    me.mind.obstacle = me.all.signals[hazard].centre;
    me.mind.berth = me.all.signals[hazard].radius + hazard_berth;
  }
}

}  // namespace throng::kernels::minds
