#pragma once

#include <cuda_runtime.h>

#include "kernels/cuda/scan.hpp"
#include "kernels/state/stage.hpp"
#include "kernels/state/step.hpp"

namespace throng::kernels::gpu {

/// Device memory that binning works in.
struct BinSpace {
  int* ranks;      ///< By slot: the agent's place within their cell.
  int* counts;     ///< By cell. All are 0 between two sorts.
  ScanSpace scan;  ///< For all of `Grid::start`.
  Buffer binned;   ///< By slot: `binned_words` columns.
};

/// The columns that a whole step needs for fusing its stages.
int binned_words(const Step& step);

/// Queues a whole step, in fewer launches than its stages would take; see kernels/fused.hpp.
void queue_step(const Step& step, const BinSpace& space, cudaStream_t stream);

/// Queues the launches of one stage. Unless the stream records a graph, the host waits at each pass
/// of the pressure stage's loops.
void queue_stage(Stage stage, const Step& step, const BinSpace& space, cudaStream_t stream);

/// Throws `Error` if the current GPU cannot be used, or cannot run this build's code.
void load_kernels();

}  // namespace throng::kernels::gpu
