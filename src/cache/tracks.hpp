#pragma once

// Recorded trajectories, as a file has them. All of this throws `InputError`.

#include <cmath>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "base/location.hpp"

namespace throng::cache {

struct Tracks {
  /// What says when a row is.
  enum class Clock {
    frames,
    frames_and_times,
    times,
    footsteps,  ///< The times at which steps start and end. People stand between two steps.
  };
  /// The numbers of one row, unchecked.
  struct Entry {
    double id = 0, frame = 0, x = 0, y = 0;
    double time = 0;   ///< Seconds.
    double speed = 0;  ///< In the file's unit of length a second; 0 if it gives none.
  };
  struct Row {
    int id, frame;
    double x, y, time;
    float speed;
    int line;  ///< 0 in a file that has no lines.
  };

  void add(const Entry& entry, int line);
  void warn(const std::string& message) { warnings.push_back(Location{file}.say(message)); }

  std::string file;
  std::vector<Row> rows = {};
  Clock clock = Clock::frames;
  std::optional<double> fps = {}, scale = {};
  double usual_fps = 16;   ///< Of the format, for a file that gives no hint: Jülich's by default.
  std::string world = {};  ///< WKT.
  std::vector<std::string> warnings = {};
};

/// In any of the formats, which it tells by their content.
Tracks read_tracks(const std::filesystem::path& file);

/// Says why the file is in none of the formats, and names those.
[[noreturn]] void fail_unknown_format(const Location& where, const std::string& cause);

}  // namespace throng::cache
