#pragma once

#include "kernels/features/minds/think.hpp"
#include "kernels/features/movers/avoid.hpp"
#include "kernels/features/movers/place.hpp"
#include "kernels/features/pressure/launches.hpp"
#include "kernels/models/aggregate/keep_apart.hpp"
#include "kernels/models/aggregate/steer.hpp"
#include "kernels/models/biocrowds/make_way.hpp"
#include "kernels/models/biocrowds/steer.hpp"
#include "kernels/models/city/steer.hpp"
#include "kernels/models/hidac/steer.hpp"
#include "kernels/models/natural/style.hpp"
#include "kernels/models/orca/steer.hpp"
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

/// Each model writes the moves of its own people only.
template <class Launcher>
void launch_models(Launcher& launcher, const Step& step) {
  // First, since it marks everyone's heading as the last step left it.
  if (step.uses(city_model)) {
    if (step.tiles.eye_count > 0) {
      launcher.over_items(1, city::PlaceEye{});
    }
    launcher.over_agents(city::MarkTiles{});
    launcher.over_agents(city::Steer{});
  }
  if (step.uses(orca_model)) {
    launcher.over_agents(orca::ShowVelocity{});
    launcher.over_agents(orca::Steer{});
  }
  if (step.uses(hidac_model)) {
    launcher.over_agents(hidac::Steer<hidac::Style>{});
  }
  if (step.uses(natural_model)) {
    launcher.over_agents(hidac::Steer<natural::Style>{});
  }
  if (step.uses(aggregate_model)) {
    launcher.over_agents(aggregate::Steer{});
  }
  // Last, since it turns the desired direction of those near bare ground.
  if (step.uses(biocrowds_model)) {
    launcher.over_agents(biocrowds::HeedPaint{});
    launcher.in_teams(biocrowds::ClaimMarkers{});
    launcher.over_agents(biocrowds::Steer{});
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
///   over_batches(&n, most, kernel)  `kernel(step, first, end)` for ranges that cover 0 to n - 1
///   repeat_while(&flag, body)       `body(launcher)` for as long as the flag is set
///   bin()                   see stages/bin.hpp
///
/// Which launches there are depends on constants alone, so a step can be recorded once: the counts
/// and flags that are given by address are read on the device.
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
      launch_models(launcher, step);
      break;
    case Stage::pressure:
      if (step.pressure.used()) {
        pressure::launch(launcher, step);
      }
      break;
    case Stage::separate:
      launcher.over_agents(Separate{});
      if (step.uses(biocrowds_model)) {
        launcher.over_agents(biocrowds::MakeWay{});
      }
      if (step.uses(aggregate_model)) {
        launcher.over_agents(aggregate::Aim{});
        launcher.over_agents(aggregate::KeepApart{});
        launcher.over_agents(aggregate::PartAgain{});
      }
      break;
    case Stage::walls:
      if (step.movers.count > 0) {
        launcher.over_agents(ClearOfMovers{});
        if (step.uses(biocrowds_model)) {
          launcher.over_agents(biocrowds::KeepBodiesApart{});
        }
      }
      if (step.minds.panic.falls == 1) {
        launcher.over_agents(minds::LieStill{});
      }
      launcher.over_agents(Walls{});
      if (step.uses(city_model)) {
        launcher.over_agents(city::ClaimTiles{});
        launcher.over_agents(city::TakeTiles{});
      }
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
      launcher.over_agents(Retire{});
      launcher.over_items(1, Tick{});
      break;
  }
}

}  // namespace throng::kernels
