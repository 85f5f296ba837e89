// Launches of kernels and of library algorithms that the host compiler has compiled.
#include <algorithm>

#include "standin/algorithm.h"
#include "tests/standin/grid.hpp"
#include "tests/standin/heap.hpp"
#include "tests/standin/launch.hpp"

namespace standin {

cudaError_t launch(Kernel kernel, dim3 grid, dim3 block, std::size_t shared, cudaStream_t stream) {
  Launch bound{grid, block, shared, kernel.parameter_bytes, std::move(kernel.words), {}};
  bound.run = [kernel = std::move(kernel), grid, block](Shuffler& shuffler) {
    run_grid(kernel, grid, block, shuffler);
  };
  return queue_launch(std::move(bound), stream);
}

cudaError_t launch_algorithm(const char* name, cudaStream_t stream,
                             std::initializer_list<Range> ranges, Range scratch,
                             std::function<void()> body) {
  return call(name, [&](Runtime& state) {
    const auto on_device = [&](Range range) {
      return range.bytes == 0 || state.holds(range.first, range.bytes);
    };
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
    if (!standin::has_code_for(state)) {
      return cudaErrorNoKernelImageForDevice;
    }
    attributes->maxThreadsPerBlock = standin::most_threads;
    return cudaSuccess;
  });
}

void cudaGraphSetConditional(cudaGraphConditionalHandle handle, unsigned value) {
  standin::set_condition(handle, value);
}
