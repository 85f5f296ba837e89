// What the stand-ins for CUB and Thrust are built on.
#pragma once

#include <cuda_runtime.h>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <initializer_list>

namespace standin {

struct Range {
  const void* first;
  std::size_t bytes;
  [[nodiscard]] bool overlaps(const Range& other) const {
    const auto mine = reinterpret_cast<std::uintptr_t>(first);
    const auto theirs = reinterpret_cast<std::uintptr_t>(other.first);
    return mine < theirs + other.bytes && theirs < mine + bytes;
  }
};

template <class T>
Range range_of(const T* first, std::ptrdiff_t count) {
  return {first, sizeof(T) * static_cast<std::size_t>(count)};
}

/// Queues `body` as one launch, if all of `ranges` are device memory. Fills `scratch` with junk.
/// Like the real libraries, it also fails on an earlier error that `cudaGetLastError` has not
/// taken.
cudaError_t launch_algorithm(const char* name, cudaStream_t stream,
                             std::initializer_list<Range> ranges, Range scratch,
                             std::function<void()> body);

/// A call that queues nothing, but can be made to fail.
cudaError_t query(const char* name);

}  // namespace standin
