#pragma once

// Moving obstacles: discs and polygons on keyframes.

#include "kernels/state/tables.hpp"

namespace throng::kernels {

struct Keyframe {
  double step;  ///< Its time, counted in steps.
  Float2 place;
  Float2 facing;  ///< Where the x axis of the mover's own frame points.
  // Until the next keyframe.
  Float2 velocity;
  float spin;  ///< Radians a second, anticlockwise.
};

struct Mover {
  double period;  ///< Steps after which the keyframes repeat; 0 if they do not.
  int first_key, keys;
  int first_edge, edges;  ///< In its own frame. A disc is one point.
  float rounding;         ///< Its surface lies this far outside those edges.
  float extent;           ///< No part is further from its place.
};

/// A mover at the end of the step under way.
struct Pose {
  Float2 place, facing, velocity;
  float spin;
  float reach;  ///< It matters to nobody who is further from `place`.
};

/// What a person remembers of movers, and the steps at which they forget it.
struct MoverMemory {
  Float2 home;  ///< Where one first disturbed them.
  int homing_until;
  int side;  ///< On which they pass: 1 for the left, -1 for the right.
  int side_until;
};

/// Movers are filed by the columns and the rows of this width that their reach touches. Metres.
inline constexpr float band_width = 8;
inline constexpr int movers_per_word = 31;

struct Movers {
  int count;
  const Mover* movers;
  const Keyframe* keys;
  const Segment* edges;
  Pose* poses;
  int columns, rows, words;
  int* bands;  ///< For each column, then each row: `words` words with a bit for each mover.
  MoverMemory* memories;  ///< By row.

  [[nodiscard]] THRONG_HD int band_words() const { return (columns + rows) * words; }
};

}  // namespace throng::kernels
