#pragma once

// Projected red-black successive over-relaxation. An iteration is a sweep.

#include "kernels/features/pressure/solving.hpp"

namespace throng::kernels::pressure::sor {

/// A check costs about a sweep.
inline constexpr int sweeps_per_check = 4;

struct Check {
  static constexpr const char* name = "sor_check";
  int sweeps;  ///< In a pass of the loop.

  THRONG_HD void operator()(const Step& step, int passes) const {
    Progress& progress = *step.pressure.progress;
    const Tallied tallied = take_tally(progress);
    // About Young's best factor, were the nodes under pressure to form one patch.
    const float width = sqrt(tallied.sums[0]) + 1;
    progress.step = max(2 / (1 + 4.4F / width), 1.0F);
    judge(step, tallied.peak, passes * sweeps);
  }
};

struct Solve {
  template <class Launcher>
  THRONG_HD void operator()(Launcher& launcher, const Space& space, Pass pass) const {
    // The cap is kept to, if it is that low; otherwise it is rounded up to a whole number of
    // checks.
    const int sweeps = min(sweeps_per_check, space.settings.max_iterations);
    launch_tallied<1>(launcher, space, Measure{pass}, space.pressure[pass]);
    launcher.repeat_while(&space.progress->going, Check{sweeps}, [&](Launcher& loop) {
      for (int sweep = 0; sweep < sweeps; ++sweep) {
        launch_sweep(loop, space, pass, true);
      }
      launch_tallied<1>(loop, space, Measure{pass}, space.pressure[pass]);
    });
  }
};

}  // namespace throng::kernels::pressure::sor
