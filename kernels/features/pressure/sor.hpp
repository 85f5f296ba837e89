#pragma once

// Projected red-black successive over-relaxation. An iteration is a sweep.

#include "kernels/features/pressure/solving.hpp"

namespace throng::kernels::pressure::sor {

/// A check costs about a sweep.
inline constexpr int sweeps_per_check = 4;

struct Check {
  static constexpr const char* name = "sor_check";
  int sweeps;

  THRONG_HD void operator()(const Step& step, int /*only*/) const {
    Progress& progress = *step.pressure.progress;
    const Tallied tallied = take_tally(progress);
    // About Young's best factor, were the nodes under pressure to form one patch.
    const float width = sqrt(tallied.sums[0]) + 1;
    progress.step = max(2 / (1 + 4.4F / width), 1.0F);
    judge(step, tallied.peak, sweeps);
  }
};

template <class Launcher>
void launch(Launcher& launcher, const Space& space, Pass pass) {
  const auto check = [&](Launcher& on, int sweeps) {
    on.over_strips(space.level[0].jammed, Measure{pass});
    launch_tally(on, space, 1, space.pressure[pass]);
    on.over_items(1, Check{sweeps});
  };
  check(launcher, 0);
  launcher.repeat_while(&space.progress->going, [&](Launcher& loop) {
    // The cap is kept to, if it is that low; otherwise it is rounded up to a whole number of
    // checks.
    const int sweeps = min(sweeps_per_check, space.settings.max_iterations);
    for (int sweep = 0; sweep < sweeps; ++sweep) {
      launch_sweep(loop, space, pass, true);
    }
    check(loop, sweeps);
  });
}

}  // namespace throng::kernels::pressure::sor
