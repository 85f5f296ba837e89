#pragma once

#include "kernels/features/doors/switches.hpp"
#include "kernels/features/headway/watch.hpp"
#include "kernels/features/minds/think.hpp"
#include "kernels/features/movers/avoid.hpp"
#include "kernels/features/movers/place.hpp"
#include "kernels/features/pressure/launches.hpp"
#include "kernels/models/list.hpp"
#include "kernels/stages/bin.hpp"
#include "kernels/stages/decide.hpp"
#include "kernels/stages/direct.hpp"
#include "kernels/stages/gait.hpp"
#include "kernels/stages/measure.hpp"
#include "kernels/stages/reroute.hpp"
#include "kernels/stages/retire.hpp"
#include "kernels/stages/roadmap.hpp"
#include "kernels/stages/separate.hpp"
#include "kernels/stages/spawn.hpp"
#include "kernels/stages/walls.hpp"
#include "kernels/state/stage.hpp"

namespace throng::kernels {

/// Saves a launch: the count needs only each person's own new velocity.
struct GaitAndCount {
  static constexpr const char* name = Gait::name;

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    Gait{}(step, lanes);
    count_held_up(step, lanes);
  }
};

/// As does this.
struct WatchAndRetire {
  static constexpr const char* name = Retire::name;

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    watch_headway(step, lanes);
    Retire{}(step, lanes);
  }
};

/// The last changes to the moves.
template <class Launcher>
void launch_before_walls(Launcher& launcher, const Step& step) {
  if (step.movers.count > 0) {
    launcher.over_agents(ClearOfMovers{});
    Models::for_each_of(step.models, [&](auto model) { model.after_shoves(launcher, step); });
  }
  if (step.minds.panic.falls == 1) {
    launcher.over_agents(minds::LieStill{});
  }
}

/// The launches of one stage, for `cuda` and `cpu` alike. A kernel is a small struct with a
/// `name`. A launcher runs each launch on `step`, after the one before it and in any order within
/// it:
///
///   over_agents(kernel)     `kernel(step, lanes)` for the slots below `step.binned()`
///   in_teams(kernel)        `kernel(step, first, end, team)` for ranges that cover those slots
///   over_lanes(n, kernel)   `kernel(step, lanes)` for 0 to n - 1
///   over_items(n, kernel)   `kernel(step, i)` for 0 to n - 1
///   over_strips(list, kernel)       `kernel(step, lanes)` for the nodes of the listed strips
///   over_strips(list, kernel, then) also `then(step, first, end)` for ranges that cover the list,
///                                   each once `kernel` has done the nodes of that range
///   over_batches(&n, most, kernel)  `kernel(step, first, end)` for ranges that cover 0 to n - 1
///   repeat_while(&flag, check, body)  `check(step, 0)`; then, for as long as the flag is set,
///                                     `body(launcher)` and `check(step, 1)`
///   in_block(body)          `body(launcher, step)`, whose launches must be small: on a GPU they
///                           are one launch of one block. They may be `over_items`, `over_strips`,
///                           `repeat_while` and `in_block`
///   bin()                   see stages/bin.hpp
///
/// Which launches there are depends on `step` alone, so a step can be recorded: the counts
/// and flags that are given by address are read on the device. A launcher's `costly_launches` says
/// whether it pays to work a value out several times in order to save a launch.
template <class Launcher>
void launch_stage(Launcher& launcher, Stage stage, const Step& step) {
  switch (stage) {
    case Stage::spawn:
      if (step.movers.count > 0) {
        launcher.over_items(step.movers.count, PlaceMover{});
        launcher.over_items(step.movers.band_words(), FileMovers{});
      }
      if (step.sources.queue_count > 0) {
        launcher.over_items(step.sources.queue_count, BidForPlace{});
        launcher.over_items(step.sources.queue_count, Admit{});
        launcher.over_items(step.sources.queue_count, ClearBids{});
      }
      break;
    case Stage::bin:
      launcher.bin();
      break;
    case Stage::think:
      if (step.switches.count > 0) {
        launcher.over_items(step.switches.count, doors::UpdateSwitches{});
      }
      if (step.minds.used()) {
        minds::launch(launcher, step);
      }
      break;
    case Stage::decide:
      launcher.over_agents(Decide{});
      if (step.routes.roadmap_count > 0) {
        launcher.over_agents(FollowRoadmap{});
      }
      if (step.streets.corners != nullptr) {
        launcher.over_agents(streets::Roam{});
      }
      if (step.routes.pieces != nullptr) {
        launcher.over_agents(FollowGuide{});
      }
      if (step.minds.used()) {
        launcher.over_agents(minds::ApplyIntent{});
      }
      if (step.streets.traces != nullptr) {
        launcher.over_agents(streets::ShowTrace{});
        launcher.over_agents(streets::KeepTogether{});
      }
      if (step.commands != nullptr) {
        launcher.over_agents(ApplyCommands{});
      }
      if (step.movers.count > 0) {
        launcher.over_agents(GiveWay{});
      }
      break;
    case Stage::steer:
      Models::for_each_of(step.models, [&](auto model) { model.steer(launcher, step); });
      break;
    case Stage::pressure:
      if (step.pressure.used()) {
        pressure::launch(launcher, step);
      }
      break;
    case Stage::separate:
      launcher.over_agents(Separate{});
      Models::for_each_of(step.models, [&](auto model) { model.separate(launcher, step); });
      break;
    case Stage::walls:
      launch_before_walls(launcher, step);
      launcher.over_agents(Walls{});
      Models::for_each_of(step.models, [&](auto model) { model.after_walls(launcher, step); });
      if (step.measures.line_count > 0) {
        launcher.over_agents(CountCrossings{});
      }
      break;
    case Stage::gait:
      launcher.over_agents(GaitAndCount{});
      break;
    case Stage::reroute:
      if (step.routes.widest_slice > 0) {
        launcher.over_lanes(step.routes.widest_slice, Reroute{});
      }
      break;
    case Stage::retire:
      launcher.over_agents(WatchAndRetire{});
      launcher.over_items(1, Tick{});
      break;
  }
}

}  // namespace throng::kernels
