#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include "kernels/frame_shape.hpp"
#include "kernels/state/stage.hpp"
#include "kernels/state/step.hpp"
#include "throng/frame.hpp"

struct CUstream_st;  // NOLINT(readability-identifier-naming): CUDA's name.

namespace throng::kernels {

/// A `cudaStream_t` of whoever calls, if they gave one.
using CallerStream = std::optional<CUstream_st*>;

/// A column of 32-bit values in device memory, and where on the host it is wanted.
struct ColumnCopy {
  const void* from;
  void* to;
};

struct FrameRequest {
  FrameShape shape;
  const AttributeColumn* attributes;  ///< In device memory.
  Point origin;                       ///< It is added to every position.
};

/// Waits for a frame and returns it. Call it once at most. It may outlive the device.
using PendingFrame = std::function<Frame()>;

inline PendingFrame ready(Frame frame) {
  return [whole = std::move(frame)]() mutable { return std::move(whole); };
}

enum class Fill { zeros, anything };

/// Memory, and a way to run stages on it. Every method reports failure by throwing `throng::Error`.
class Device {
 public:
  virtual ~Device() = default;

  [[nodiscard]] virtual std::string description() const = 0;

  /// Zeroed memory, aligned to 64 bytes, that lives as long as the device unless it is released.
  /// `purpose` is for errors.
  virtual void* allocate(std::size_t bytes, const char* purpose) = 0;
  /// Likewise, for arrays of `words` each. What lies between them must not be touched.
  virtual Buffer allocate_columns(int columns, int words, Fill /*fill*/, const char* purpose) {
    // Columns start on cache lines, and an odd number of lines apart, or they would evict each
    // other. Their margin keeps a window of one from reading another, which may be being written.
    const int stride = (((words + window_rows) / widest_lanes + 1) | 1) * widest_lanes;
    const std::size_t bytes = sizeof(int) * static_cast<std::size_t>(stride);
    return {static_cast<int*>(allocate(bytes * static_cast<std::size_t>(columns), purpose)),
            stride};
  }
  /// Waits for the work that is queued.
  virtual void release(void* memory) noexcept = 0;
  /// A table for stages to read, from host memory that stays as it is for the device's life. A
  /// device that can read it there makes no copy, so the table has no margin for `gather_within`.
  virtual const void* share(const void* table, std::size_t bytes, const char* purpose) {
    void* const copy = allocate(bytes, purpose);
    upload(copy, table, bytes);
    return copy;
  }
  /// Shared tables included.
  [[nodiscard]] virtual std::size_t bytes_allocated() const = 0;
  /// Whether it can bin between buffers that overlap; see `Step::shift`.
  [[nodiscard]] virtual bool bins_in_place() const { return false; }
  /// How many threads it takes to keep a GPU busy. 0 for a CPU.
  [[nodiscard]] virtual int threads_to_fill() const { return 0; }

  /// Copies are ordered after the work queued so far, and complete on return.
  virtual void upload(void* to, const void* from, std::size_t bytes) = 0;
  virtual void download(void* to, const void* from, std::size_t bytes) = 0;
  /// Within the device.
  virtual void copy(void* to, const void* from, std::size_t bytes) = 0;
  /// Uploads `words` values to each of some distinct rows of a table.
  virtual void upload_rows(int* table, int words, std::span<const int> rows, const int* values) = 0;
  /// Downloads the first `count` values of each column, in the order of `ids`, which are distinct.
  virtual void download_by_id(const std::int32_t* ids, int count,
                              std::span<const ColumnCopy> columns) = 0;

  /// Called before any stage, and again if a step changes. If it fails, the last steps still hold.
  /// The two agent buffers swap roles every step, so steps alternate between two sets of pointers:
  /// `turn` chooses one.
  virtual void prepare(const std::array<Step, 2>& steps) = 0;
  /// Queues a whole step, with no allocation, copy or wait.
  virtual void queue_step(int turn) = 0;
  /// Runs one stage to its end and returns the seconds that it took.
  virtual double run_stage(Stage stage, int turn) = 0;

  /// The crowd as a step of that turn has left it, whatever is queued later. The host waits only
  /// when it asks for the frame, which has the time of `spare`, and takes over its memory.
  virtual PendingFrame take_frame(const FrameRequest& request, int turn, Frame spare) = 0;

  /// After a step of that turn, these two fill memory that the device can write. They are complete
  /// on return; or with a stream, they take their place in its order, and the host does not wait.
  /// This has an entry for each id of the scene.
  virtual void write_instances(Instance* by_id, int turn, CallerStream stream) = 0;
  /// This has one for each row, and its id or -1.
  virtual void write_rows(Instance* by_row, std::int32_t* ids, int turn, CallerStream stream) = 0;

  /// For all that this process has queued on the hardware, whoever queued it.
  virtual void wait_for_everyone() {}
};

}  // namespace throng::kernels
