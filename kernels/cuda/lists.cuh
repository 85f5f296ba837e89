#pragma once

// Kernels over lists whose lengths only the device knows. Those are mostly far shorter than the
// world allows, so their launches have no more threads than fill a large GPU, which stride through
// them.

#include "kernels/cuda/launch.cuh"
#include "kernels/state/step.hpp"

namespace throng::kernels::gpu {

inline constexpr int most_striding_threads = 1 << 17;

/// Of a block whose threads wait for each other. Each may then have 128 registers.
inline constexpr int wide_block_threads = 512;

/// One of `count` threads that share a range.
struct Strider {
  int index, count;

  static __device__ __forceinline__ Strider in_grid() {
    return {element(), static_cast<int>(gridDim.x * block_threads)};
  }
  static __device__ __forceinline__ Strider in_wide_block() {
    return {static_cast<int>(threadIdx.x), wide_block_threads};
  }

  /// `first` and `end` are entries of the list.
  template <class Kernel>
  __device__ __forceinline__ void visit_nodes(const Step& step, const StripList& list, int first,
                                              int end, Kernel kernel) const {
    for (int at = first * strip_nodes + index; at < end * strip_nodes; at += count) {
      kernel(step, OneLane{list.strips[at / strip_nodes] * strip_nodes + at % strip_nodes});
    }
  }

  template <class Kernel>
  __device__ __forceinline__ void visit_batches(const Step& step, int first, int end,
                                                Kernel kernel) const {
    constexpr int batch_size = Kernel::items_per_thread;
    for (int at = first + index * batch_size; at < end; at += count * batch_size) {
      kernel(step, at, min(at + batch_size, end));
    }
  }
};

template <class Kernel>
__global__ void each_node(const Step __grid_constant__ step, StripList list, Kernel kernel) {
  Strider::in_grid().visit_nodes(step, list, 0, *list.count, kernel);
}

template <class Kernel>
__global__ void each_batch(const Step __grid_constant__ step, const int* count, Kernel kernel) {
  Strider::in_grid().visit_batches(step, 0, *count, kernel);
}

/// Each block has a range of the list to itself, so a barrier is enough between the two kernels.
template <class Kernel, class Then>
__global__ void __launch_bounds__(wide_block_threads)
    each_node_then_batch(const Step __grid_constant__ step, StripList list, Kernel kernel,
                         Then then) {
  constexpr int strips_at_once = wide_block_threads / strip_nodes;
  const int count = *list.count;
  const int rounds = (count - 1) / static_cast<int>(gridDim.x * strips_at_once) + 1;
  const int first = static_cast<int>(blockIdx.x) * rounds * strips_at_once;
  const int end = min(first + rounds * strips_at_once, count);
  if (first >= end) return;
  Strider::in_wide_block().visit_nodes(step, list, first, end, kernel);
  __syncthreads();
  Strider::in_wide_block().visit_batches(step, first, end, then);
}

}  // namespace throng::kernels::gpu
