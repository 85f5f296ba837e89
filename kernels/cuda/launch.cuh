#pragma once

#include <cuda_runtime.h>

#include <type_traits>

#include "kernels/cuda/check.hpp"

namespace throng::kernels::gpu {

/// Small, because neighbour loops differ in length and a block holds its registers to its end.
inline constexpr int block_threads = 128;

/// The element of its launch that this thread works on. It may lie past the last.
__device__ __forceinline__ int element() {
  return static_cast<int>(blockIdx.x * block_threads + threadIdx.x);
}

/// Queues `kernel` in enough blocks of `threads` to give each of `count` elements a thread. Every
/// launch goes through here.
template <class... Parameters>
void launch_in_blocks(int threads, const char* name, void (*kernel)(Parameters...), int count,
                      cudaStream_t stream, std::decay_t<Parameters>... arguments) {
  if (count <= 0) return;
  const dim3 grid(static_cast<unsigned>((count - 1) / threads + 1));
  const dim3 block(static_cast<unsigned>(threads));
  void* addresses[] = {&arguments...};
  // nvcc 12.4 cannot deduce the kernel's type.
  check(cudaLaunchKernel<void(Parameters...)>(kernel, grid, block, addresses, 0, stream),
        "launching", name);
}

template <class... Parameters>
void launch(const char* name, void (*kernel)(Parameters...), int count, cudaStream_t stream,
            std::decay_t<Parameters>... arguments) {
  launch_in_blocks(block_threads, name, kernel, count, stream, arguments...);
}

}  // namespace throng::kernels::gpu
