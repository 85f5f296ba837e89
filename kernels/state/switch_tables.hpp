#pragma once

// Doors and signals. These are records only, as in tables.hpp.

#include "kernels/state/tables.hpp"

namespace throng::kernels {

inline constexpr int most_signals = 31, bits_per_word = 31;

/// Something that is on or off: a door, which is on when shut, or a signal.
struct Switch {
  int bit;  ///< In what people know.
  int first_change, changes;
  int first_wall;  ///< Of a door's two; -1 for a signal.
  Segment door;
};

struct Change {
  int step, on;
};

struct SwitchState {
  int on, wanted;
  int next_change;
};

struct Switches {
  int count, signal_count;  ///< The signals come first.
  const Switch* switches;
  const Change* changes;
  SwitchState* states;
  /// The words of `Minds::known`, as they would be for someone who knew all.
  int* truth;
  Segment* walls;  ///< Those of the index.
};

}  // namespace throng::kernels
