#pragma once

// Many small launches as one: a single block runs them, with a barrier after each.

#include "kernels/cuda/lists.cuh"

namespace throng::kernels::gpu {

/// See pipeline.hpp. All threads of the block make the same calls.
class BlockLauncher {
 public:
  static constexpr bool costly_launches = false;

  __device__ explicit BlockLauncher(const Step& step) : step_(step) {}

  template <class Kernel>
  __device__ __forceinline__ void over_items(int count, Kernel kernel) const {
    const Strider thread = Strider::in_wide_block();
    for (int item = thread.index; item < count; item += thread.count) kernel(step_, item);
    __syncthreads();
  }

  template <class Kernel>
  __device__ __forceinline__ void over_strips(const StripList& list, Kernel kernel) const {
    Strider::in_wide_block().visit_nodes(step_, list, 0, *list.count, kernel);
    __syncthreads();
  }

  template <class Kernel, class Then>
  __device__ __forceinline__ void over_strips(const StripList& list, Kernel kernel,
                                              Then then) const {
    over_strips(list, kernel);
    Strider::in_wide_block().visit_batches(step_, 0, *list.count, then);
    __syncthreads();
  }

  template <class Body>
  __device__ __forceinline__ void in_block(Body body) {
    body(*this, step_);
  }

  /// The barriers of `body` keep a check from writing the flag before all have read it.
  template <class Check, class Body>
  __device__ __forceinline__ void repeat_while(const int* flag, Check check, Body body) {
    for (int passes = 0;; passes = 1) {
      if (threadIdx.x == 0) check(step_, passes);
      __syncthreads();
      if (*flag == 0) return;
      body(*this);
    }
  }

 private:
  const Step& step_;
};

template <class Body>
__global__ void __launch_bounds__(wide_block_threads, 1)
    one_block(const Step __grid_constant__ step, Body body) {
  BlockLauncher launcher(step);
  body(launcher, step);
}

}  // namespace throng::kernels::gpu
