#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace throng::cli {

/// Both ends count.
struct FrameRange {
  std::int64_t first = 0, last = 0;

  [[nodiscard]] double share_done(std::int64_t number) const {
    return static_cast<double>(number - first + 1) / static_cast<double>(last - first + 1);
  }
};

/// What --frames says.
struct WantedFrames {
  std::optional<std::int64_t> first, last;

  /// "240", "240-480" or "240-". Throws `InputError`.
  static WantedFrames parse(const std::string& text);

  /// Throws `InputError` if frames are wanted that do not exist.
  [[nodiscard]] FrameRange within(std::int64_t lowest, std::int64_t highest) const;
};

}  // namespace throng::cli
