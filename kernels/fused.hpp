#pragma once

// On a GPU a step is bound by memory, and each launch reads its columns anew. So where the scene
// allows, a thread takes its person through several stages in one launch. The formulas, and their
// order for each person, are those of pipeline.hpp.

#include "kernels/launch_counter.hpp"
#include "kernels/pipeline.hpp"

namespace throng::kernels {

/// `walls`, `gait` and `retire`, in which nobody looks at anyone else. `gait` reads its own columns
/// at slot `from` of `before`.
THRONG_HD void end_step(const Step& step, OneLane lane, const Agents& before, OneLane from) {
  Walls{}(step, lane);
  if (step.measures.line_count > 0) {
    CountCrossings{}(step, lane);
  }
  Gait{}(step, lane, before, from);
  count_held_up(step, lane);
  WatchAndRetire{}(step, lane);
}

struct EndStep {
  static constexpr const char* name = "end_step";

  THRONG_HD void operator()(const Step& step, OneLane lane) const {
    end_step(step, lane, step.agents, lane);
  }
};

/// Fusion goes by this count, so a stage that gains a launch is left as it is, and loses nothing.
inline int launches_in(const Step& step, std::initializer_list<Stage> stages) {
  LaunchCounter counter;
  for (const Stage stage : stages) launch_stage(counter, stage, step);
  return counter.calls;
}

inline int launches_before_walls(const Step& step) {
  LaunchCounter counter;
  launch_before_walls(counter, step);
  return counter.calls;
}

/// Whether `EndStep` and `Tick` are all that is left after `launch_before_walls`, but for
/// `reroute`.
inline bool can_fuse_end(const Step& step) {
  const int fused = step.measures.line_count > 0 ? 5 : 4;
  return launches_in(step, {Stage::walls, Stage::gait, Stage::retire}) ==
         launches_before_walls(step) + fused;
}

// A plain step is two launches over people. The first bins only what neighbours see, and decides.
// The second does all the rest, and fetches each other column from where binning would have.

/// Whether nothing but `Decide`, one model's `Steering` and `Separate` comes between binning and
/// the end of the step.
inline bool is_plain(const Step& step) {
  bool has_steering = false;
  Models::for_each_of(step.models, [&]<class Model>(Model) {
    has_steering = !std::is_void_v<typename Model::Steering>;
  });
  return has_steering && can_fuse_end(step) && launches_before_walls(step) == 0 &&
         launches_in(step, {Stage::think, Stage::decide, Stage::steer, Stage::pressure,
                            Stage::separate}) == 3;
}

/// What the first launch hands to the second, by slot, besides `Work`. People move and retire in
/// the second while their neighbours still look at them, so those two columns have a copy here.
struct Binned {
  static constexpr int words = work_words + 4;

  explicit Binned(Buffer buffer)
      : position(buffer.column<Float2>(work_words)),
        leg(buffer.ints(work_words + 2)),
        source(buffer.ints(work_words + 3)) {
    lay_out(buffer, work, nullptr);
  }

  Work work{};
  Vec2Column position;
  int* leg;
  int* source;  ///< The slot of `previous`.
};

inline constexpr unsigned moved_by_binning = words_named({"id", "radius"});
inline constexpr unsigned moved_by_gait =
    words_named({"velocity", "facing", "left_foot", "right_foot", "gait_phase", "anchor"});
inline constexpr unsigned moved_for_steering =
    all_words & ~(moved_by_binning | moved_by_gait | words_named({"position", "leg"}));

/// The first launch. Its `step` has `previous` for `agents`, and the work of `binned`.
struct BinAndDecide {
  static constexpr const char* name = "bin_and_decide";

  THRONG_HD void operator()(const Step& step, int from, int to) const {
    const Float2 position = step.previous.position[from];
    const int leg = step.previous.leg[from];
    move_words<moved_by_binning>(step, from, to);
    binned.position.set(to, position);
    binned.leg[to] = leg;
    binned.source[to] = from;
    Decide{}(step, OneLane{from}, OneLane{to});
  }

  Binned binned;
};

/// The second. Its `step` has the position, leg and work of `Binned`.
template <class Steering>
struct SteerAndEnd {
  static constexpr const char* name = "steer_and_end";

  THRONG_HD void operator()(const Step& step, OneLane lane) const {
    move_words<moved_for_steering>(step, lane.load(source), lane.index());
    move_extras(step, lane.load(source), lane.index());
    Steering{}(step, lane);
    Separate{}(step, lane);

    // The compiler keeps only the members that are used, and needs no memory for this copy.
    Step ending = step;
    ending.agents.position = position;
    ending.agents.leg = leg;
    lane.store(leg, lane.load(step.agents.leg));
    store(lane, position, load(lane, step.agents.position));
    end_step(ending, lane, step.previous, OneLane{lane.load(source)});
  }

  const int* source;
  // The lasting columns.
  Vec2Column position;
  int* leg;
};

}  // namespace throng::kernels
