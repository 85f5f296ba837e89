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

/// Queues `kernel` with a thread for each of `count` elements. Every launch goes through here.
template <class... Parameters>
void launch(const char* name, void (*kernel)(Parameters...), int count, cudaStream_t stream,
            std::decay_t<Parameters>... arguments) {
  if (count <= 0) return;
  const auto blocks = static_cast<unsigned>((count - 1) / block_threads + 1);
  void* addresses[] = {&arguments...};
  // nvcc 12.4 cannot deduce the kernel's type.
  check(cudaLaunchKernel<void(Parameters...)>(kernel, dim3(blocks), dim3(block_threads), addresses,
                                              0, stream),
        "launching", name);
}

}  // namespace throng::kernels::gpu
