#pragma once

#include <cstddef>
#include <string_view>

#include "cli/stopwatch.hpp"

namespace throng::cli {

/// One line on standard error that is redrawn as work goes on, and wiped at the end. It stays away
/// unless standard error is a terminal.
class Progress {
 public:
  Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  /// Whether it is time to call `show`.
  [[nodiscard]] bool due() const;

  /// `share` of the work is done, from 0 to 1; the time left follows from it.
  void show(double share, std::string_view detail);

  [[nodiscard]] double seconds() const { return since_start_.seconds(); }

 private:
  bool on_terminal_;
  Stopwatch since_start_, since_shown_;
  std::size_t width_ = 0;  ///< Of what is on the screen.
};

}  // namespace throng::cli
