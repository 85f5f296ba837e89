#pragma once

#include <optional>
#include <vector>

namespace throng::viewer::gl {

/// What EGL says of one of its devices.
struct EglDevice {
  enum class Driver { nvidia, other, software };

  void* handle = nullptr;
  Driver driver = Driver::other;
  /// As CUDA numbers it in this process. Nothing for a GPU that CUDA_VISIBLE_DEVICES hides.
  std::optional<int> cuda_ordinal = std::nullopt;
};

/// The order in which to try them. The GPU that simulates is first, since only it can share buffers
/// with CUDA. The others that CUDA may use follow in its order, then those that it may not, then
/// other makers' GPUs, and then software.
std::vector<EglDevice> by_preference(std::vector<EglDevice> devices, std::optional<int> simulating,
                                     bool software_first);

}  // namespace throng::viewer::gl
