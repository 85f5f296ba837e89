// Thrust's algorithms run here under one policy only: `par_nosync(allocator).on(stream)`. The
// others wait for the device or allocate behind the caller's back.
#pragma once

#include <cuda_runtime.h>
#include <thrust/system_error.h>

#include <string>
#include <utility>

#include "standin/algorithm.h"

namespace standin {

template <class Allocator>
struct ThrustPolicy {
  Allocator* allocator;
  cudaStream_t stream = nullptr;

  [[nodiscard]] ThrustPolicy on(cudaStream_t chosen) const { return {allocator, chosen}; }

  void run(const char* name, std::initializer_list<Range> ranges, Range scratch,
           std::function<void()> body) const {
    const cudaError_t status = launch_algorithm(name, stream, ranges, scratch, std::move(body));
    if (status == cudaSuccess) return;
    cudaGetLastError();
    throw thrust::system_error(std::string(name) + " failed: " + cudaGetErrorName(status));
  }
};

struct ThrustNoSync {
  template <class Allocator>
  ThrustPolicy<Allocator> operator()(Allocator& allocator) const {
    return {&allocator};
  }
};

}  // namespace standin

namespace thrust::cuda {
inline constexpr standin::ThrustNoSync par_nosync;
}
