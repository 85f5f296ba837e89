// Launches of kernels and of library algorithms.
#include <algorithm>

#include "standin/algorithm.h"
#include "tests/standin/fatal.hpp"
#include "tests/standin/heap.hpp"
#include "tests/standin/runtime.hpp"

namespace standin {
namespace {

// The limits that hold on every supported GPU and driver without opting in to more.
constexpr int oldest_capability = 75;
constexpr unsigned most_threads = 1024;
constexpr dim3 largest_block{most_threads, most_threads, 64};
constexpr dim3 largest_grid{0x7FFFFFFF, 65535, 65535};
constexpr std::size_t most_shared_bytes = std::size_t{48} * 1024;
constexpr std::size_t most_parameter_bytes = 4096;

bool fits(dim3 shape, dim3 largest) {
  return shape.x >= 1 && shape.y >= 1 && shape.z >= 1 && shape.x <= largest.x &&
         shape.y <= largest.y && shape.z <= largest.z;
}

cudaError_t queue_kernel(Runtime& state, cudaStream_t stream, std::function<void()> body) {
  if (state.machine.compute_capability < oldest_capability) return cudaErrorNoKernelImageForDevice;
  const cudaError_t status = state.queue(stream, {&Counts::kernels, std::move(body)});
  if (status == cudaSuccess && !state.find(stream)->capture) ++state.counts.launches;
  return status;
}

}  // namespace

cudaError_t launch(Kernel kernel, dim3 grid, dim3 block, std::size_t shared, cudaStream_t stream) {
  return call("cudaLaunchKernel", [&](Runtime& state) {
    if (!fits(grid, largest_grid) || !fits(block, largest_block) ||
        block.x * block.y * block.z > most_threads) {
      return cudaErrorInvalidConfiguration;
    }
    if (shared > most_shared_bytes || kernel.parameter_bytes > most_parameter_bytes) {
      return cudaErrorInvalidValue;
    }
    // Host memory cannot be hidden from a kernel, so the pointer is caught on its way in.
    if (const auto word = std::ranges::find_if(kernel.words, heap::is_host_address);
        word != kernel.words.end()) {
      fatal("a kernel's arguments hold a pointer to host memory: {}", *word);
    }
    return queue_kernel(state, stream, [bound = std::move(kernel), grid, block, &state] {
      run_grid(bound, grid, block, state.shuffler);
    });
  });
}

bool Range::overlaps(const Range& other) const {
  const auto mine = reinterpret_cast<std::uintptr_t>(first);
  const auto theirs = reinterpret_cast<std::uintptr_t>(other.first);
  return mine < theirs + other.bytes && theirs < mine + bytes;
}

cudaError_t launch_algorithm(const char* name, cudaStream_t stream,
                             std::initializer_list<Range> ranges, Range scratch,
                             std::function<void()> body) {
  const auto on_device = [](Range range) {
    return range.bytes == 0 || heap::holds(range.first, range.bytes);
  };
  return call(name, [&](Runtime& state) {
    if (cudaPeekAtLastError() != cudaSuccess) return cudaPeekAtLastError();
    if (!std::ranges::all_of(ranges, on_device) || !on_device(scratch)) {
      return cudaErrorInvalidValue;
    }
    return queue_kernel(state, stream, [scratch, algorithm = std::move(body)] {
      fill_with_junk(const_cast<void*>(scratch.first), scratch.bytes);
      algorithm();
    });
  });
}

cudaError_t query(const char* name) {
  return call(name, [](Runtime& /*state*/) { return cudaSuccess; });
}

}  // namespace standin

cudaError_t cudaFuncGetAttributes(cudaFuncAttributes* attributes, const void* /*kernel*/) {
  return standin::call("cudaFuncGetAttributes", [&](standin::Runtime& state) {
    if (state.machine.compute_capability < standin::oldest_capability) {
      return cudaErrorNoKernelImageForDevice;
    }
    attributes->maxThreadsPerBlock = standin::most_threads;
    return cudaSuccess;
  });
}
