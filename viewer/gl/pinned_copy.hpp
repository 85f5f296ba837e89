#pragma once

#include <cstddef>

#include "viewer/gl/shared_buffer.hpp"

namespace throng::viewer::gl {

/// What takes the place of a `SharedBuffer` without interop: device memory that CUDA fills, and
/// pinned host memory to which that is copied.
class PinnedCopy {
 public:
  /// For the GPU of that ordinal.
  explicit PinnedCopy(int device) : device_(device) {}
  PinnedCopy(const PinnedCopy&) = delete;
  PinnedCopy& operator=(const PinnedCopy&) = delete;
  ~PinnedCopy() { release(); }

  /// Has `fill` write `bytes`, and waits for their copy, which lasts until the next call. It
  /// allocates only if `bytes` has changed by much. Throws `Error`.
  const void* take(std::size_t bytes, const SharedBuffer::Fill& fill);

 private:
  void release();

  int device_;
  std::size_t capacity_ = 0;
  void *on_device_ = nullptr, *on_host_ = nullptr;
};

}  // namespace throng::viewer::gl
