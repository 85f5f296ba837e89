#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "cache/formats.hpp"
#include "cli/frame_range.hpp"

namespace throng::cli {

/// What `run` and `export` are asked to write of the frames.
struct OutputChoice {
  std::vector<std::filesystem::path> files;
  std::optional<double> fps;
  WantedFrames frames;
  std::optional<std::array<double, 4>> region;  ///< The least x and y, and the greatest.
  std::optional<bool> y_is_up;
  std::optional<double> unit;
  std::optional<cache::UsdForm> usd;
  std::optional<std::int64_t> clip_frames;

  /// "x0,y0,x1,y1". Throws `InputError`.
  void set_region(const std::string& text);

  /// Throws `InputError` for an unknown ending, or an option that none of the files can follow.
  void check() const;
  [[nodiscard]] cache::WriteOptions options(double usual_fps = cache::WriteOptions().fps) const;
};

}  // namespace throng::cli
