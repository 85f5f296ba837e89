#include "tests/standin/launch.hpp"

#include <algorithm>

#include "tests/standin/fatal.hpp"
#include "tests/standin/heap.hpp"

namespace standin {
namespace {

// The limits that hold on every supported GPU and driver without opting in to more.
constexpr int oldest_capability = 75;
constexpr dim3 largest_block{most_threads, most_threads, 64};
constexpr dim3 largest_grid{0x7FFFFFFF, 65535, 65535};
constexpr std::size_t most_shared_bytes = std::size_t{48} * 1024;
constexpr std::size_t most_parameter_bytes = 4096;

bool fits(dim3 shape, dim3 largest) {
  return shape.x >= 1 && shape.y >= 1 && shape.z >= 1 && shape.x <= largest.x &&
         shape.y <= largest.y && shape.z <= largest.z;
}

}  // namespace

bool has_code_for(const Runtime& state) {
  return state.machine.compute_capability >= oldest_capability;
}

cudaError_t queue_kernel(Runtime& state, cudaStream_t stream, std::function<void()> body) {
  if (!has_code_for(state)) return cudaErrorNoKernelImageForDevice;
  const cudaError_t status = state.queue(stream, {&Counts::kernels, std::move(body)});
  if (status == cudaSuccess && !state.find(stream)->capture) ++state.counts.launches;
  return status;
}

cudaError_t queue_launch(Launch launch, cudaStream_t stream) {
  const dim3 block = launch.block;
  return call("cudaLaunchKernel", [&](Runtime& state) {
    if (!fits(launch.grid, largest_grid) || !fits(block, largest_block) ||
        block.x * block.y * block.z > most_threads) {
      return cudaErrorInvalidConfiguration;
    }
    if (launch.shared_bytes > most_shared_bytes || launch.parameter_bytes > most_parameter_bytes) {
      return cudaErrorInvalidValue;
    }
    // Host memory cannot be hidden from a kernel, so the pointer is caught on its way in.
    if (const auto word = std::ranges::find_if(launch.words, heap::is_host_address);
        word != launch.words.end()) {
      fatal("a kernel's arguments hold a pointer to host memory: {}", *word);
    }
    const auto is_foreign = [&](const void* word) { return state.residence.is_foreign(word); };
    if (std::ranges::any_of(launch.words, is_foreign)) return cudaErrorInvalidValue;
    return queue_kernel(state, stream,
                        [run = std::move(launch.run), &state] { run(state.shuffler); });
  });
}

}  // namespace standin
