#pragma once

#include <cuda_runtime.h>

#include <cstddef>

namespace throng::kernels::gpu {

/// Device memory for a scan's own use.
struct ScanSpace {
  void* memory;
  std::size_t bytes;
};

std::size_t scan_bytes(int count);

/// Each sum is of the values before its own. `space` has `scan_bytes(count)` bytes.
void queue_exclusive_sum(const int* values, int* sums, int count, ScanSpace space,
                         cudaStream_t stream);

}  // namespace throng::kernels::gpu
