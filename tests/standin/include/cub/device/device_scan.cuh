#pragma once

#include <cuda_runtime.h>

#include <cstddef>
#include <type_traits>
#include <utility>

#include "standin/algorithm.h"

namespace cub {

struct DeviceScan {
  /// Without `scratch`, says in `scratch_bytes` how much is needed, and does nothing else.
  template <class In, class Out>
  static cudaError_t ExclusiveSum(void* scratch, std::size_t& scratch_bytes, In* in, Out* out,
                                  int count, cudaStream_t stream = nullptr) {
    // It grows with every item, so that scratch sized for a shorter scan is always refused.
    const std::size_t needed = 511 + static_cast<std::size_t>(count);
    if (scratch == nullptr) {
      scratch_bytes = needed;
      return standin::query("cub::DeviceScan::ExclusiveSum");
    }
    const standin::Range from = standin::range_of(in, count);
    const standin::Range to = standin::range_of(out, count);
    if (scratch_bytes < needed || (from.first != to.first && from.overlaps(to))) {
      return cudaErrorInvalidValue;
    }
    return standin::launch_algorithm("cub::DeviceScan::ExclusiveSum", stream, {from, to},
                                     {scratch, scratch_bytes}, [=] {
                                       std::remove_const_t<In> sum{};
                                       for (int i = 0; i < count; ++i)
                                         out[i] = std::exchange(sum, sum + in[i]);
                                     });
  }
};

}  // namespace cub
