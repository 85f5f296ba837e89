#pragma once

#include "kernels/hidac/steer.hpp"
#include "kernels/stage.hpp"
#include "kernels/stages/bin.hpp"
#include "kernels/stages/decide.hpp"
#include "kernels/stages/gait.hpp"
#include "kernels/stages/reroute.hpp"
#include "kernels/stages/retire.hpp"
#include "kernels/stages/separate.hpp"
#include "kernels/stages/spawn.hpp"
#include "kernels/stages/walls.hpp"

namespace throng::kernels {

/// The launches of one stage, for `cuda` and `cpu` alike. A kernel is an empty struct with a
/// `name`. A launcher runs each launch on `step`, after the one before it and in any order within
/// it:
///
///   over_agents(kernel)     `kernel(step, lanes)` for the slots below `step.binned()`
///   over_lanes(n, kernel)   `kernel(step, lanes)` for 0 to n - 1
///   over_items(n, kernel)   `kernel(step, i)` for 0 to n - 1
///   bin()                   see stages/bin.hpp
///
/// Which launches there are depends on constants alone, so a step can be recorded once.
template <class Launcher>
void launch_stage(Launcher& launcher, Stage stage, const Step& step) {
  switch (stage) {
    case Stage::spawn:
      if (step.sources.queue_count > 0) {
        launcher.over_items(step.sources.queue_count, BidForPlace{});
        launcher.over_items(step.sources.queue_count, Admit{});
        launcher.over_items(step.sources.queue_count, ClearBids{});
      }
      break;
    case Stage::bin:
      launcher.bin();
      break;
    case Stage::decide:
      launcher.over_agents(Decide{});
      break;
    case Stage::steer:
      launcher.over_agents(hidac::Steer{});
      break;
    case Stage::separate:
      launcher.over_agents(Separate{});
      break;
    case Stage::walls:
      launcher.over_agents(Walls{});
      break;
    case Stage::gait:
      launcher.over_agents(Gait{});
      break;
    case Stage::reroute:
      if (step.routes.widest_slice > 0) {
        launcher.over_agents(CountHeldUp{});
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
