#include "kernels/cuda/frame_copy.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "base/workers.hpp"
#include "kernels/cuda/resources.hpp"
#include "kernels/cuda/transfers.hpp"
#include "kernels/frame_order.hpp"

namespace throng::kernels::gpu {
namespace {

std::size_t bytes_for(FrameShape shape) { return sizeof(int) * PackedFrame::words_for(shape); }

}  // namespace

/// The memory for one frame on each side, and the stream between them.
class FrameCopy {
 public:
  /// With a quarter to spare, so that a crowd that keeps growing seldom allocates.
  FrameCopy(int ordinal, std::size_t bytes)
      : ordinal_(ordinal),
        bytes_(std::max((bytes + bytes / 4) / grain * grain + grain, smallest)),
        packed_(allocate(bytes_, "a frame")),
        pinned_(allocate_pinned(bytes_, "a frame")) {}
  FrameCopy(const FrameCopy&) = delete;
  FrameCopy& operator=(const FrameCopy&) = delete;
  ~FrameCopy() {
    closing_.emplace(ordinal_, std::nothrow);
    ignore(cudaStreamSynchronize(stream_.get()));
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_; }
  [[nodiscard]] bool suits(std::size_t bytes) const {
    return bytes <= bytes_ && (4 * bytes >= bytes_ || bytes_ == smallest);
  }

  void begin(const Stream& steps, const Step& step, const FrameRequest& request) const {
    try {
      copied_.precede(steps.get());  // Nobody may have waited for the last frame.
      queue_frame(step, request.shape, request.attributes, static_cast<int*>(packed_.get()),
                  steps.get());
      is_packed_.order(steps.get(), stream_.get());
      check(cudaMemcpyAsync(pinned_.get(), packed_.get(), bytes_for(request.shape),
                            cudaMemcpyDeviceToHost, stream_.get()),
            "copying a frame from the GPU");
      copied_.record(stream_.get());
    } catch (...) {
      // The events may not stand for all that was queued.
      ignore(cudaStreamSynchronize(steps.get()));
      ignore(cudaStreamSynchronize(stream_.get()));
      throw;
    }
  }

  [[nodiscard]] int* wait() const {
    const CurrentDevice current(ordinal_);
    copied_.wait();
    return static_cast<int*>(pinned_.get());
  }

 private:
  static constexpr std::size_t grain = 256, smallest = std::size_t{1} << 16U;

  int ordinal_;
  std::optional<CurrentDevice> closing_;  ///< Outlasts the members below.
  std::size_t bytes_;
  Owned<void*> packed_;
  Pinned pinned_;
  Stream stream_;
  Event is_packed_, copied_;
};

std::shared_ptr<FrameCopy> FrameCopies::idle_copy(int ordinal, std::size_t bytes) {
  const auto is_idle = [](const auto& copy) { return copy.use_count() == 1; };
  std::erase_if(copies_, [&](const auto& copy) { return is_idle(copy) && !copy->suits(bytes); });
  const auto found = std::ranges::find_if(copies_, is_idle);
  return found != copies_.end() ? *found
                                : copies_.emplace_back(std::make_shared<FrameCopy>(ordinal, bytes));
}

PendingFrame FrameCopies::take(int ordinal, const Stream& steps, const Step& step,
                               const FrameRequest& request, Frame spare) {
  const std::size_t bytes = bytes_for(request.shape);
  std::shared_ptr<FrameCopy> copy = bytes > 0 ? idle_copy(ordinal, bytes) : nullptr;
  if (copy) copy->begin(steps, step, request);
  return [copy = std::move(copy), request, frame = std::move(spare)]() mutable {
    const PackedFrame packed{request.shape, copy ? copy->wait() : nullptr};
    fill_frame(frame, packed, request,
               [](int tasks, const auto& body) { in_parallel(tasks, body); });
    return std::move(frame);
  };
}

std::size_t FrameCopies::bytes() const {
  std::size_t total = 0;
  for (const auto& copy : copies_) total += copy->bytes();
  return total;
}

}  // namespace throng::kernels::gpu
