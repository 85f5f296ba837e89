#pragma once

#include <cuda_runtime.h>

#include "kernels/cuda/scan.hpp"
#include "kernels/state/stage.hpp"
#include "kernels/state/step.hpp"
#include "throng/frame.hpp"

namespace throng::kernels::gpu {

/// Device memory that binning works in.
struct BinSpace {
  int* ranks;      ///< By slot: the agent's place within their cell.
  int* counts;     ///< By cell. All are 0 between two sorts.
  ScanSpace scan;  ///< For all of `Grid::start`.
};

/// Queues the launches of one stage, and nothing that a graph cannot hold. The pressure stage
/// has loops, which only a graph can hold.
void queue_stage(Stage stage, const Step& step, const BinSpace& space, cudaStream_t stream);

/// See `Device::write_instances`.
void queue_instances(const Step& step, Instance* instances, int* ids, cudaStream_t stream);

/// See `Device::upload_rows`. All is device memory.
void queue_rows(int* table, int words, const int* rows, int count, const int* values,
                cudaStream_t stream);

/// Throws `Error` if the current GPU cannot be used, or cannot run this build's code.
void load_kernels();

}  // namespace throng::kernels::gpu
