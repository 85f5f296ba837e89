// Owners of what the CUDA runtime hands out. They report failure by throwing `Error`.
#pragma once

#include <cuda_runtime.h>

#include <cstddef>
#include <functional>
#include <memory>
#include <new>
#include <optional>
#include <type_traits>

#include "kernels/cuda/check.hpp"

namespace throng::kernels::gpu {

/// Makes a GPU the calling thread's current device while it lives. All that belongs to a GPU is
/// made, used and released under one of these.
class CurrentDevice {
 public:
  explicit CurrentDevice(int ordinal);
  /// For destructors.
  CurrentDevice(int ordinal, std::nothrow_t /*tag*/) noexcept { ignore(enter(ordinal)); }
  CurrentDevice(const CurrentDevice&) = delete;
  CurrentDevice& operator=(const CurrentDevice&) = delete;
  ~CurrentDevice();

 private:
  cudaError_t enter(int ordinal) noexcept;

  std::optional<int> earlier_;  ///< If it was another.
};

struct Release {
  void operator()(void* memory) const noexcept;
  void operator()(cudaStream_t stream) const noexcept;
  void operator()(cudaEvent_t event) const noexcept;
  void operator()(cudaGraph_t graph) const noexcept;
  void operator()(cudaGraphExec_t instance) const noexcept;
};

template <class Handle>
using Owned = std::unique_ptr<std::remove_pointer_t<Handle>, Release>;

/// Device memory, not cleared. It must outlive the queued work that uses it.
Owned<void*> allocate(std::size_t bytes, const char* purpose);

/// Likewise, for `height` arrays of `width` bytes, which start `pitch` bytes apart.
Owned<void*> allocate_pitched(std::size_t width, std::size_t height, std::size_t& pitch,
                              const char* purpose);

struct ReleasePinned {
  void operator()(void* memory) const noexcept;
};
using Pinned = std::unique_ptr<void, ReleasePinned>;

/// Host memory that the GPU can copy to while the host goes on. It must outlive those copies.
Pinned allocate_pinned(std::size_t bytes, const char* purpose);

/// Non-blocking, so that it neither waits for nor holds up other CUDA work in the process.
class Stream {
 public:
  Stream();

  [[nodiscard]] cudaStream_t get() const { return stream_.get(); }
  void wait() const;
  /// Follows the work queued so far, and is complete on return.
  void copy(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind) const;

 private:
  Owned<cudaStream_t> stream_;
};

/// Orders streams, and holds no time.
class Event {
 public:
  Event();

  /// Stands for the work queued on `stream` so far, until it is recorded again.
  void record(cudaStream_t stream) const;
  /// What is queued on `stream` from now on follows that work. The host goes on.
  void precede(cudaStream_t stream) const;
  /// Both of those.
  void order(cudaStream_t first, cudaStream_t then) const {
    record(first);
    precede(then);
  }
  void wait() const;

 private:
  Owned<cudaEvent_t> event_;
};

/// Device memory for passing use on one stream. It is kept from one use to the next, and only
/// grows.
class Scratch {
 public:
  /// What it held before is lost.
  void* reserve(std::size_t bytes, const Stream& stream, const char* purpose);
  [[nodiscard]] std::size_t bytes() const { return bytes_; }

 private:
  Owned<void*> memory_;
  std::size_t bytes_ = 0;
};

class Stopwatch {
 public:
  Stopwatch();

  /// Waits for the work that `queue` puts on `stream`, and returns the device's seconds for it.
  double time(const Stream& stream, const std::function<void()>& queue) const;

 private:
  Owned<cudaEvent_t> start_, end_;
};

/// The work that `queue` puts on `stream`, as a graph that is ready to launch. None of it runs now.
Owned<cudaGraphExec_t> record_graph(const Stream& stream, const std::function<void()>& queue);

}  // namespace throng::kernels::gpu
