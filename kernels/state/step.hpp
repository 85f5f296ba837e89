#pragma once

#include <cstdint>

#include "kernels/state/agents.hpp"
#include "kernels/state/city_tables.hpp"
#include "kernels/state/log.hpp"
#include "kernels/state/marker_tables.hpp"
#include "kernels/state/mind_tables.hpp"
#include "kernels/state/mover_tables.hpp"
#include "kernels/state/pressure_space.hpp"
#include "kernels/state/tables.hpp"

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
  const WallJoints* joints = nullptr;  ///< By wall, if anyone uses `orca`.
};

/// The best road from the node where someone last was. It only saves looking again.
struct TakenRoad {
  int node, exists;
  float x, y;
};

struct Routes {
  const Graph* graphs;
  const Field* fields;
  const Leg* legs;
  const Segment* edges;
  const Float2* spots;  ///< By id, if any leg is an `own_spot`; then those of goals.
  int graph_count;
  int widest_slice;  ///< Of the graphs that are rerouted; 0 if none is.
  const Roadmap* roadmaps;
  int roadmap_count;
  const int* goal_rows;    ///< By id: the row of `Roadmap::to_go`.
  TakenRoad* taken_roads;  ///< By id.
  const GuidePiece* pieces = nullptr;
  const March* marches = nullptr;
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
  float largest_radius;
  float longest_move;  ///< That anyone makes in a step, unless a mover shoves them.

  Buffer previous_buffer, buffer;  ///< They may overlap: see `least_shift`.
  Agents previous;  ///< As the last step left them. `spawn` appends here, and `bin` reads here.
  Agents agents;    ///< Ordered by cell, from `bin` on.
  Work work;        ///< Overlays the columns of `previous` that `bin` has emptied.
  Scratch scratch;  ///< As does this. Null unless `needs_scratch()`.
  Claims claims;
  Counters* counters;

  Grid grid;
  WallIndex wall_index;
  const Profile* profiles;
  int profile_count;
  const int* traits;  ///< The profiles again, a member at a time.
  Routes routes;
  Sources sources;
  int models;  ///< Bit m says that someone uses model m.
  Movers movers;
  Markers markers;
  Minds minds;
  Measures measures;
  Streets streets;
  Tiles tiles;
  const Command* commands;  ///< By id; null until a program first gives one.
  pressure::Space pressure;

  [[nodiscard]] THRONG_HD bool uses(Model model) const { return (models & 1 << model) != 0; }

  [[nodiscard]] bool needs_scratch() const {
    constexpr int plain = 1 << hidac_model | 1 << natural_model;
    return (models & ~plain) != 0 || pressure.used() || minds.used() || movers.count > 0;
  }

  /// The slots of `agents` that are in use. Reads device memory.
  [[nodiscard]] THRONG_HD int binned() const { return grid.start[grid.shape.cells()]; }
};

// GCC 12 clears no padding after the long array in `pressure`, and the stand-in for CUDA would take
// what is left there for pointers to the host.
static_assert(offsetof(Step, pressure) + sizeof(pressure::Space) == sizeof(Step));

/// One member of the profile of each lane's agent.
template <class Lanes, class T>
THRONG_HD auto trait(const Step& step, const Lanes& lanes, T Profile::*member) {
  const auto profile = lanes.load(step.agents.profile);
  if constexpr (Lanes::width == 1) {
    return step.profiles[profile].*member;
  } else {
    const auto number = &(step.profiles->*member) - reinterpret_cast<const T*>(step.profiles);
    const T* const column = reinterpret_cast<const T*>(step.traits) + number * step.profile_count;
    return gather_within(column, profile, {0, step.profile_count - 1});
  }
}

/// The lanes whose agents use `model`.
template <class Lanes>
THRONG_HD typename Lanes::Mask using_model(const Step& step, const Lanes& lanes, Model model) {
  if (!step.uses(model) || step.models == 1 << model) {
    return step.uses(model);
  }
  return trait(step, lanes, &Profile::model) == static_cast<int>(model);
}

}  // namespace throng::kernels
