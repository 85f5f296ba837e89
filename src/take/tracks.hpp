#pragma once

// Recorded trajectories, as a file has them. The readers throw `InputError`.

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "scene/location.hpp"

namespace throng::take {

struct Tracks {
  struct Row {
    int id, frame;
    double x, y;
    int line;
  };

  /// `numbers` are id, frame, x and y.
  void add(const std::array<double, 4>& numbers, int line);

  std::string file;
  std::vector<Row> rows = {};
  std::optional<double> fps = {}, scale = {};
  std::string world = {};  ///< WKT.
  std::vector<std::string> warnings = {};
};

Tracks read_julich_text(const std::filesystem::path& file);
Tracks read_jupedsim(const std::filesystem::path& file);

}  // namespace throng::take
