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

/// Replaces each value by the sum of those before it. `space` has `scan_bytes(count)` bytes.
void queue_exclusive_sum(int* values, int count, ScanSpace space, cudaStream_t stream);

}  // namespace throng::kernels::gpu
