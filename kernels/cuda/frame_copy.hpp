#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "kernels/device.hpp"

namespace throng::kernels::gpu {

class FrameCopy;
class Stream;

/// Takes frames to the host beside the steps. A kernel packs one on the steps' stream, and another
/// stream copies it to pinned memory. Each frame that is under way has memory of its own, which
/// later frames use again.
class FrameCopies {
 public:
  /// See `Device::take_frame`. The GPU of that ordinal must be the current device.
  PendingFrame take(int ordinal, const Stream& steps, const Step& step, const FrameRequest& request,
                    Frame spare);
  /// On the device. The host has as many again.
  [[nodiscard]] std::size_t bytes() const;

 private:
  std::shared_ptr<FrameCopy> idle_copy(int ordinal, std::size_t bytes);

  std::vector<std::shared_ptr<FrameCopy>> copies_;  ///< A pending frame shares its own.
};

}  // namespace throng::kernels::gpu
