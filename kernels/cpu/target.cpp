// Compiled once for each instruction set, with THRONG_ENTRY naming its function in targets.hpp.

#include "kernels/cpu/launcher.hpp"
#include "kernels/cpu/targets.hpp"

#ifndef THRONG_ONE_LANE
#include "kernels/cpu/simd_lanes.hpp"
#endif

namespace throng::kernels {

void THRONG_ENTRY(Workers& workers, const SortSpace& space, Stage stage, const Step& step) {
#ifdef THRONG_ONE_LANE
  CpuLauncher<OneLane> launcher(workers, space, step);
#else
  CpuLauncher<simd::Lanes> launcher(workers, space, step);
#endif
  launch_stage(launcher, stage, step);
}

}  // namespace throng::kernels
