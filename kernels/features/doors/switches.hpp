#pragma once

// A shut door is two walls of the index, back to back. An open one has them far away.

#include "kernels/space/wall_search.hpp"

namespace throng::kernels::doors {

/// A door waits to shut until no centre is this near to its line: from there, the walls stage can
/// push a body clear. Metres.
inline constexpr float door_clearance = 0.05F;

THRONG_HD Segment wall_of(const Segment& door, bool is_shut, int side) {
  constexpr float far_away = 1e6F;
  if (!is_shut) {
    return {far_away, far_away, far_away, far_away, 0};
  }
  return side == 0 ? door : Segment{door.bx, door.by, door.ax, door.ay, door.inverse_length2};
}

THRONG_HD bool is_doorway_clear(const Step& step, const Segment& door) {
  const Float2 a{door.ax, door.ay};
  const Float2 b{door.bx, door.by};
  const int pieces = to_int(length(b - a) * (1 / cell_size)) + 1;
  for (int piece = 0; piece < pieces; ++piece) {
    const int cell = cell_of(step.grid.shape,
                             on_ground(a + (b - a) * ((to_real(piece) + 0.5F) / to_real(pieces))));
    for (Runs runs(step.grid, cell, cell, 1); runs.advance(); ++runs.begin) {
      const Float2 offset =
          offset_from_segment<float>(step.agents.position[runs.begin], a, b, door.inverse_length2);
      if (dot(offset, offset) < square(door_clearance)) {
        return false;
      }
    }
  }
  return true;
}

/// Opens and shuts doors, and starts and ends signals.
struct UpdateSwitches {
  static constexpr const char* name = "update_switches";

  THRONG_HD void operator()(const Step& step, int index) const {
    const Switches& all = step.switches;
    if (step.is_over()) {
      return;
    }
    const Switch& which = all.switches[index];
    SwitchState& state = all.states[index];
    const int now = step.counters->step;
    for (; state.next_change < which.changes &&
           all.changes[which.first_change + state.next_change].step <= now;
         ++state.next_change) {
      state.wanted = all.changes[which.first_change + state.next_change].on;
    }
    const bool is_door = which.first_wall >= 0;
    if (state.on == state.wanted ||
        (is_door && state.wanted == 1 && !is_doorway_clear(step, which.door))) {
      return;
    }
    state.on = state.wanted;
    const int bit = 1 << which.bit % bits_per_word;
    atomic_add(&all.truth[which.bit / bits_per_word], state.on == 1 ? bit : -bit);
    if (is_door) {
      for (int side = 0; side < 2; ++side) {
        all.walls[which.first_wall + side] = wall_of(which.door, state.on == 1, side);
      }
      note(step.measures.log,
           {now, state.on == 1 ? Event::Kind::door_shut : Event::Kind::door_opened, -1,
            index - all.signal_count});
    } else {
      note(step.measures.log,
           {now, state.on == 1 ? Event::Kind::began : Event::Kind::ended, -1, index});
    }
  }
};

}  // namespace throng::kernels::doors
