#pragma once

#include <chrono>
#include <filesystem>
#include <future>
#include <optional>
#include <vector>

#include "viewer/play/playback.hpp"

namespace throng::viewer {

/// Reads a subject again, on another thread, once one of its files has changed.
class Reloader {
 public:
  /// Call before the first reading, so that no change is missed.
  explicit Reloader(Subject subject);

  /// Watches those too, in place of any others.
  void watch(const std::vector<std::filesystem::path>& files);
  [[nodiscard]] bool is_reading() const { return reading_.valid(); }

  /// Returns at once. Throws what `load` threw.
  std::optional<Loaded> poll();

 private:
  struct Stamp {
    std::filesystem::path file;
    std::filesystem::file_time_type time;
    std::uintmax_t size;

    static Stamp of(const std::filesystem::path& file);
    friend bool operator==(const Stamp&, const Stamp&) = default;
  };

  Subject subject_;
  std::vector<Stamp> stamps_;
  std::chrono::steady_clock::time_point next_look_;
  bool is_due_ = false;
  std::future<Loaded> reading_;
};

}  // namespace throng::viewer
