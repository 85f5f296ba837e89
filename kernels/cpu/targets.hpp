#pragma once

// The step, compiled once for each instruction set.

#include "kernels/cpu/cell_sort.hpp"
#include "kernels/state/stage.hpp"

namespace throng::kernels {

using RunStage = void(Workers& workers, const SortSpace& space, Stage stage, const Step& step);

RunStage run_scalar, run_sse4, run_avx2, run_avx512;

}  // namespace throng::kernels
