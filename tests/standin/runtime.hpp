// The state behind the stand-in's calls.
#pragma once

#include <cuda_gl_interop.h>
#include <cuda_runtime.h>

#include <chrono>
#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "standin/control.hpp"
#include "tests/standin/shuffler.hpp"

namespace standin {

struct Stream;

/// The place in a stream at which an event was recorded.
struct Mark {
  Stream* stream;  ///< It lasts at least until the mark is reached.
  std::optional<std::chrono::steady_clock::time_point> reached = {};
};

struct Work {
  std::int64_t Counts::*counter;  ///< What it counts as; null for nothing.
  std::function<void()> run;
  std::shared_ptr<Mark> awaits = {}, reaches = {};
};

/// Shared, so that launching a graph copies no kernel's arguments.
using WorkList = std::vector<std::shared_ptr<const Work>>;

struct Capture {
  std::thread::id thread = std::this_thread::get_id();
  WorkList work = {};
  bool invalidated = false;
  cudaGraph_t graph = nullptr;             ///< Once it has been asked for.
  std::shared_ptr<WorkList> into = {};     ///< The body of a loop, if that is being captured.
  std::shared_ptr<const Work> loose = {};  ///< A node that the stream does not follow yet.
  cudaGraphNode_t last = nullptr;
};

struct Condition {
  cudaGraph_t graph = nullptr, body_graph = nullptr;
  std::shared_ptr<WorkList> body;
  std::optional<unsigned> value;
};

/// A wait runs only the work that it must, and of that, what other streams have goes first. So work
/// that no event orders runs at the worst time.
struct Stream {
  std::deque<std::shared_ptr<const Work>> queued;
  std::optional<Capture> capture;

  /// Runs all that is queued.
  void drain();
};

struct SharedBuffer {
  unsigned name;
  std::size_t bytes;
  void* memory = nullptr;  ///< While it is mapped.
};

struct Event {
  bool is_timed = true;
  std::shared_ptr<Mark> mark = {};  ///< Null until it is recorded.
};

/// That of the calling thread.
int& current_device();

/// The handles up to this name default streams.
inline constexpr std::uintptr_t last_default_stream = 2;

/// Objects by handle. No handle is given out twice, so that a stale one is always refused. So is
/// one of another device than the current one.
template <class Handle, class Object>
struct Registry {
  std::map<Handle, Object> objects;
  std::map<Handle, int> devices;
  std::uintptr_t issued = last_default_stream;

  Handle reserve() { return reinterpret_cast<Handle>(++issued); }
  Handle add(Object object) {
    auto* handle = reserve();
    objects.emplace(handle, std::move(object));
    devices.emplace(handle, current_device());
    return handle;
  }
  Object* find(Handle handle) {
    const auto found = objects.find(handle);
    const bool is_usable = found != objects.end() && devices.at(handle) == current_device();
    return is_usable ? &found->second : nullptr;
  }
  cudaError_t remove(Handle handle) {
    if (find(handle) == nullptr) return cudaErrorInvalidResourceHandle;
    objects.erase(handle);
    devices.erase(handle);
    return cudaSuccess;
  }
};

/// Which device each allocation is on.
class Residence {
 public:
  /// To the current device.
  void add(const void* first, std::size_t bytes);
  void remove(const void* first) { spans_.erase(reinterpret_cast<std::uintptr_t>(first)); }
  /// Whether `pointer` is in the memory of another device than the current one.
  [[nodiscard]] bool is_foreign(const void* pointer) const;

 private:
  struct Span {
    std::size_t bytes;
    int device;
  };
  std::map<std::uintptr_t, Span> spans_;
};

/// Where the environment starts the stand-in.
Machine machine_from_environment();
Shuffler shuffler_from_environment();

struct Runtime {
  std::mutex mutex;
  Machine machine = machine_from_environment();
  Shuffler shuffler = shuffler_from_environment();
  Counts counts;
  std::int64_t calls_to_failure = 0;
  std::string failed_call;

  Residence residence;
  /// By their first byte. A copy that is queued refers to its block weakly.
  std::map<const void*, std::shared_ptr<std::vector<char>>> pinned;
  std::map<int, Stream> legacy_streams;  ///< By device.
  Registry<cudaStream_t, Stream> streams;
  Registry<cudaEvent_t, Event> events;
  Registry<cudaGraph_t, WorkList> graphs;
  Registry<cudaGraphExec_t, WorkList> instances;
  Registry<cudaGraphicsResource_t, SharedBuffer> shared_buffers;
  std::map<cudaGraphConditionalHandle, Condition> conditions;

  Stream* find(cudaStream_t stream) {
    return reinterpret_cast<std::uintptr_t>(stream) <= last_default_stream
               ? &legacy_streams[current_device()]
               : streams.find(stream);
  }

  /// Whether the range lies within one array of the current device.
  [[nodiscard]] bool holds(const void* first, std::size_t bytes) const;
  /// Adds to the stream's capture if there is one. Otherwise it runs at the stream's next wait.
  cudaError_t queue(cudaStream_t handle, Work work);
  /// For a call that no capture allows: invalidates those of this thread, and says if there was
  /// one.
  bool breaks_capture();
};

Runtime& runtime();

/// What `cudaGraphSetConditional` does in a kernel.
void set_condition(cudaGraphConditionalHandle handle, unsigned value);

enum class Kind {
  ordinary,
  release,      ///< Does its work even when it is made to fail.
  needs_no_gpu  ///< Works without a driver or a device.
};

/// What all calls share: the lock, the count, a missing GPU, `fail_call` and the last error.
cudaError_t call(const char* name, const std::function<cudaError_t(Runtime&)>& body,
                 Kind kind = Kind::ordinary);

}  // namespace standin
