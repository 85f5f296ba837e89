#pragma once

// The streets that people wander, their groups, and the tiles of the model `city`. Records only, as
// in tables.hpp.

#include "kernels/state/tables.hpp"

namespace throng::kernels {

/// A goal of the graph.
struct Corner {
  Float2 place;
  int first_link, links;
  int has_entrance;
  Float2 entrance;
};

struct StreetLink {
  int to;
  int weight;
  int length;  ///< Centimetres.
  float half_width;
  /// Of a crossing with a signal: the steps of each cycle in which people may set out, and the
  /// metres to the kerb.
  int opens, open_for;
  float kerb;
};

/// Where someone is on the graph, and in their group.
struct Walk {
  enum Mode : int { walking, detour, to_kerb, waiting, entering };
  enum Form : int { apart, in_file, on_left, on_right };

  int goal = -1;
  int link = -1;               ///< That leads to it, or -1 if they have come from anywhere.
  int past[3] = {-1, -1, -1};  ///< The last first.
  int hops = 0, walked = 0;    ///< The second in centimetres.
  int mode = walking, form = apart;
  Float2 aim = {0, 0};
};

/// A group has consecutive ids and rows, of which the first leads. Someone alone is a group of one.
struct Member {
  int leader, size;  ///< The first is an id.
  float pace;
  int trip;  ///< The centimetres after which wanderers go indoors.
};

/// What a member shows the rest of their group.
struct Trace {
  int step;  ///< One more than that in which it was written.
  int walks;
  Float2 position, facing;
  float speed;
};

/// The side of the squares by which corners are filed. A corner this near is always found. Metres.
inline constexpr float district_size = 12;

struct Streets {
  int period;  ///< The steps between two looks round.
  const Member*
      members;  ///< These three are by row, and null unless someone wanders or has company.
  Walk* walks;
  Trace* traces;  ///< Null without groups.

  const Corner* corners;  ///< Null unless someone wanders.
  const StreetLink* links;
  int cycle;  ///< Of the signals, in steps.
  int district_columns;
  const int*
      first_corners;  ///< By district, and one more. There is an empty ring of them round the grid.
};

/// Where a camera stands, and the level part of the unit vector along which it looks.
struct Eye {
  int step;
  Float2 place, ahead;
};

inline constexpr int tiles_per_cell = 3;
inline constexpr float tile_size = cell_size / tiles_per_cell;

struct Tiles {
  int columns;
  int* people;  ///< Who is on each, from `steer` to `walls`; else 0. See city/tiles.hpp.
  int* flows;   ///< The direction field.
  int tick;     ///< The steps in its unit of time.

  int eye_count;  ///< 0 if everyone has full detail.
  const Eye* eyes;
  Eye* eye;  ///< In this step.
  float range;
};

}  // namespace throng::kernels
