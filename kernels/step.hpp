#pragma once

#include <cstdint>

#include "kernels/agents.hpp"
#include "kernels/tables.hpp"

namespace throng::kernels {

struct Grid {
  GridShape shape;
  /// The agents of cell c are in slots `start[c]` to `start[c + 1] - 1`; `cells() + 1` entries.
  int* start;
};

struct WallIndex {
  const Segment* walls;
  const int* start;  ///< Into `nearby`, by cell of the grid.
  const NearbyWall* nearby;
};

struct Routes {
  const Graph* graphs;
  const Field* fields;
  const Leg* legs;
  const Segment* edges;
  const Float2* spots;  ///< By id, if any leg is an `own_spot`; then those of goals.
  int graph_count;
  int widest_slice;  ///< Of the graphs that are rerouted; 0 if none is.
};

struct Sources {
  int queue_count;
  const Queue* queues;
  const Arrival* arrivals;
  const Float2* places;
  int* head;    ///< By queue: the arrival whose turn it is.
  int* bid;     ///< By queue: that arrival, if they have found a free place this step; else -1.
  int* place;   ///< By queue: that place.
  int* rival;   ///< By queue: the next queue with a bid in the same cell, or -1.
  int* bidder;  ///< By cell: the first queue with a bid there, or -1.
  int rings;    ///< Cells within which someone binned a step ago can be in the way.
};

/// All that a stage reads and writes: constants, and pointers to device memory.
struct Step {
  float dt;
  std::uint64_t seed;
  int people;  ///< In the whole scene, and so the most slots that can be in use.

  Buffer previous_buffer, buffer;
  Agents previous;  ///< As the last step left them. `spawn` appends here, and `bin` reads here.
  Agents agents;    ///< Ordered by cell, from `bin` on.
  Work work;        ///< Overlays `previous`.
  Counters* counters;

  Grid grid;
  WallIndex wall_index;
  const Profile* profiles;
  Routes routes;
  Sources sources;

  /// The slots of `agents` that are in use. Reads device memory.
  [[nodiscard]] THRONG_HD int binned() const { return grid.start[grid.shape.cells()]; }
};

}  // namespace throng::kernels
