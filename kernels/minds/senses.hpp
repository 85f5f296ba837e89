#pragma once

#include "kernels/minds/thinker.hpp"

namespace throng::kernels::minds {

/// Bodies press on each other from this gap down. Metres.
inline constexpr float pressing_gap = 0.05F;
/// The weight of the press of someone who is not pushing.
inline constexpr float gentle_press = 0.3F;
/// Sums are in fixed point, so that their order does not matter.
inline constexpr float sum_unit = 65536;

/// What someone makes of those in sight.
struct Sensed {
  int close = 0;     ///< People within earshot.
  int panicked = 0;  ///< Counted only by the calm.
  int fear = 0;      ///< The greatest of theirs.
  bool has_leader = false;
  int speaker = -1;  ///< The slot of whom they would listen to.
  int lying = -1;    ///< That of the nearest fallen person ahead.
  std::uint64_t states = 0;
  int push_x = 0, push_y = 0, contagion = 0;
  bool is_touched = false;
};

THRONG_HD Sensed sense(const Thinker& me) {
  const Step& step = me.step;
  const Agents& agents = step.agents;
  const int* const signs = step.scratch.signs;
  const std::uint64_t watched = me.mind.state >= 0 ? me.all.states[me.mind.state].watched : 0;
  const int striking = Order::leader | Order::fallen | Order::contagious | (me.is(Order::panicked) ? 0 : Order::panicked) |
                       (watched != 0 ? Order::state_bits : 0);
  const float clearance = nearest_wall(step.grid.shape, step.wall_index, me.position, sight, true).distance;
  const Float2 heading = agents.heading[me.slot];
  const float radius = me.radius();
  const int cell = cell_of(step.grid.shape, me.position);
  const int moment = scramble(me.now);
  Sensed seen;
  Least speaker;
  Least lying;
  for (Runs runs(step.grid, cell, cell, max_rings); runs.advance(); ++runs.begin) {
    const int other = runs.begin;
    const Float2 to = agents.position[other] - me.position;
    const float distance2 = dot(to, to);
    const int sign = signs[other];
    if (distance2 >= ((sign & striking) != 0 ? square(sight) : square(earshot)) || other == me.slot) {
      continue;
    }
    const float distance = sqrt(distance2);
    if (distance > clearance && wall_between(step.grid.shape, step.wall_index, me.position, agents.position[other], distance)) {
      continue;
    }
    const int id = agents.id[other];
    const bool is_close = distance2 < square(earshot);
    const bool leads = (sign & Order::leader) != 0;
    seen.close += is_close ? 1 : 0;
    seen.has_leader = seen.has_leader || leads;
    if ((sign & striking & Order::panicked) != 0) {
      ++seen.panicked;
      seen.fear = max(seen.fear, (sign & Order::fear_bits) >> Order::fear_shift);
    }
    if (const int state = (sign & Order::state_bits) - 1; state >= 0) {
      seen.states |= watched & std::uint64_t{1} << state;
    }
    if ((sign & Order::contagious) != 0 && distance < me.all.contagion.range) {
      seen.contagion += to_int((1 - distance / me.all.contagion.range) * sum_unit);
    }
    // Those who think in this step may be changing what they know.
    if ((leads || is_close) && (sign & Order::urgent) == 0 && speaker.takes(leads ? 0 : 1 + shift_right<2>(scramble(id ^ moment)), id)) {
      seen.speaker = other;
    }
    if ((sign & Order::fallen) != 0) {
      seen.lying = dot(to, heading) > 0 && lying.takes(bits_of(distance2), id) ? other : seen.lying;
    } else if (is_close) {
      const float radii = radius + step.scratch.radii[other];
      seen.is_touched = seen.is_touched || distance < radii;
      const float press = max(radii + pressing_gap - distance, 0.0F) * ((sign & Order::pushes) != 0 ? 1 : gentle_press);
      const float weight = press * sum_unit / max(distance, 1e-3F);
      seen.push_x -= to_int(to.x * weight);
      seen.push_y -= to_int(to.y * weight);
    }
  }
  return seen;
}

/// People find those whom they follow or flee from this far away. Metres.
inline constexpr float far_sight = 8;

/// The slot of the nearest person in that state who is in sight, or -1.
THRONG_HD int nearest_in_state(const Thinker& me, int state) {
  const Step& step = me.step;
  const GridShape& grid = step.grid.shape;
  constexpr int rings = static_cast<int>(far_sight / cell_size) + 1;
  const int cell = cell_of(grid, me.position);
  const int left = max(cell % grid.columns - rings, 0);
  const int right = min(cell % grid.columns + rings + 1, grid.columns);
  Least nearest;
  int found = -1;
  for (int row = max(cell / grid.columns - rings, 0); row < min(cell / grid.columns + rings + 1, grid.rows); ++row) {
    for (int other = step.grid.start[row * grid.columns + left]; other < step.grid.start[row * grid.columns + right]; ++other) {
      if ((step.scratch.signs[other] & Order::state_bits) != state + 1 || other == me.slot) {
        continue;
      }
      const Float2 place = step.agents.position[other];
      Least trial = nearest;
      if (me.is_near(place, far_sight) && trial.takes(bits_of(dot(place - me.position, place - me.position)), step.agents.id[other]) && me.sees(place)) {
        nearest = trial;
        found = other;
      }
    }
  }
  return found;
}

}  // namespace throng::kernels::minds
