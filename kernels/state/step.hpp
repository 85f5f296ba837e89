#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

#include "kernels/state/city_tables.hpp"
#include "kernels/state/columns.hpp"
#include "kernels/state/log.hpp"
#include "kernels/state/marker_tables.hpp"
#include "kernels/state/mind_tables.hpp"
#include "kernels/state/mover_tables.hpp"
#include "kernels/state/pressure_space.hpp"
#include "kernels/state/scratch.hpp"
#include "kernels/state/switch_tables.hpp"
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
  const Float2* spots;  ///< Of goals.
  int graph_count;
  int widest_slice;  ///< Of the graphs that are rerouted; 0 if none is.
  const Roadmap* roadmaps;
  int roadmap_count;
  const GuidePiece* pieces = nullptr;
  const March* marches = nullptr;
  // By row, if anyone has a goal of their own.
  const Float2* own_spots = nullptr;
  const int* goal_rows = nullptr;  ///< The row of `Roadmap::to_go`.
  TakenRoad* taken_roads = nullptr;
};

/// Those who may enter before the host next looks; see engine/population.hpp.
struct Sources {
  int queue_count;  ///< Some may be empty.
  const Queue* queues;
  const Arrival* arrivals;
  const int* rows;  ///< By arrival.
  const Float2* places;
  int* head;      ///< By queue: the arrival whose turn it is.
  int* bid;       ///< By queue: that arrival, if they have found a free place this step; else -1.
  Float2* place;  ///< By queue: that place.
  int* rival;     ///< By queue: the next queue with a bid in the same cell, or -1.
  int* bidder;    ///< By cell: the first queue with a bid there, or -1.
  int rings;      ///< Cells within which someone binned a step ago can be in the way.
};

/// All that a stage reads and writes: constants, and pointers to device memory.
struct Step {
  float dt;
  std::uint64_t seed;
  int people;       ///< In the whole scene. The run is over once all have left.
  int slots, rows;  ///< That there is room for.
  float largest_radius;
  float longest_move;  ///< That anyone makes in a step, unless a mover shoves them.

  Buffer previous_buffer, buffer;
  int words;  ///< That an agent has in each.
  /// If not 0, the two buffers overlap but for this many words. Binning then moves the columns in
  /// two lots, and the first makes room for the second.
  int shift;
  Agents previous;  ///< As the last step left them. `spawn` appends here, and `bin` reads here.
  Agents agents;    ///< Ordered by cell, from `bin` on.
  Work work;        ///< Overlays the columns of `previous` that `bin` has emptied.
  Scratch scratch;  ///< As does this. Null if no model or feature of the scene needs it.
  Counters* counters;

  Grid grid;
  WallIndex wall_index;
  const Profile* profiles;
  int profile_count;
  const int* traits;  ///< The profiles again, a member at a time.
  Routes routes;
  Sources sources;
  int models;                         ///< Bit m says that someone uses model m of the list.
  int some_abilities, all_abilities;  ///< Those that any profile has, and that every one has.
  Movers movers;
  Markers markers;
  Switches switches;
  Minds minds;
  Measures measures;
  Streets streets;
  Tiles tiles;
  const Command* commands;  ///< By row; null until a program first gives one.
  pressure::Space pressure;

  [[nodiscard]] THRONG_HD bool anyone(Profile::Ability ability) const {
    return (some_abilities & ability) != 0;
  }
  [[nodiscard]] THRONG_HD bool has_one_model() const { return (models & (models - 1)) == 0; }
  /// The host may queue steps after everyone has left, and those must change nothing. Reads device
  /// memory.
  [[nodiscard]] THRONG_HD bool is_over() const { return counters->exited == people; }

  /// The slots of `agents` that are in use. Reads device memory.
  [[nodiscard]] THRONG_HD int binned() const { return grid.start[grid.shape.cells()]; }
};

// GCC 12 clears no padding after the long array in `pressure`, and the stand-in for CUDA would take
// what is left there for pointers to the host.
static_assert(offsetof(Step, pressure) + sizeof(pressure::Space) == sizeof(Step));

/// A word of the profile of each lane's agent. `first` is that word of the first profile.
template <class Lanes, class T>
THRONG_HD auto profile_word(const Step& step, const Lanes& lanes, const T* first) {
  const auto profile = lanes.load(step.agents.profile);
  if constexpr (Lanes::width == 1) {
    return first[profile * static_cast<std::ptrdiff_t>(sizeof(Profile) / sizeof(T))];
  } else {
    const auto number = first - reinterpret_cast<const T*>(step.profiles);
    const T* const column = reinterpret_cast<const T*>(step.traits) + number * step.profile_count;
    return gather_within(column, profile, {0, step.profile_count - 1});
  }
}

/// One member of the profile of each lane's agent.
template <class Lanes, class T>
THRONG_HD auto trait(const Step& step, const Lanes& lanes, T Profile::*member) {
  return profile_word(step, lanes, &(step.profiles->*member));
}

template <class Lanes>
THRONG_HD typename Lanes::Mask having(const Step& step, const Lanes& lanes,
                                      Profile::Ability ability) {
  if (!step.anyone(ability) || (step.all_abilities & ability) != 0) {
    return step.anyone(ability);
  }
  return (trait(step, lanes, &Profile::abilities) & static_cast<int>(ability)) != 0;
}

// The rest is for the launches of a model, which is therefore in use.

/// The lanes whose agents use the model with that key.
template <class Lanes>
THRONG_HD typename Lanes::Mask using_model(const Step& step, const Lanes& lanes, int key) {
  if (step.has_one_model()) {
    return true;
  }
  return trait(step, lanes, &Profile::model) == key;
}

/// One of a model's settings for each lane. Those of other models get the member's default.
template <class Lanes, class T, class Settings>
THRONG_HD auto setting(const Step& step, const Lanes& lanes, T Settings::*member) {
  const auto* const first = reinterpret_cast<const Settings*>(step.profiles->settings);
  const auto value = profile_word(step, lanes, &(first->*member));
  if (step.has_one_model()) {
    return value;
  }
  const decltype(value) usual = Settings{}.*member;
  return select(trait(step, lanes, &Profile::settings_key) == Settings::key + 0, value, usual);
}

/// Columns for the launches of one model within one stage. `Columns` is a struct of them.
template <class Columns>
THRONG_HD Columns own_scratch(const Step& step) {
  static_assert(sizeof(Columns) <= sizeof(OwnScratch));
  Columns columns{};
  std::memcpy(&columns, &step.scratch.own, sizeof columns);
  return columns;
}

}  // namespace throng::kernels
