#pragma once

#include <atomic>
#include <filesystem>
#include <future>
#include <thread>

namespace throng::cli {

/// Once a set-up has taken two seconds, says on standard error which stage it is in, and again
/// every few seconds. The lines are whole, so they suit a log as well as a terminal. The stages are
/// those that the constructing thread gives to `begin_stage`.
class SetupProgress {
 public:
  explicit SetupProgress(const std::filesystem::path& subject);
  SetupProgress(const SetupProgress&) = delete;
  SetupProgress& operator=(const SetupProgress&) = delete;
  ~SetupProgress() { finish(); }

  /// Nothing more is printed once this returns. It may be called again.
  void finish();

 private:
  std::atomic<const char*> stage_ = "reading";
  std::promise<void> done_;
  std::thread reporter_;
};

}  // namespace throng::cli
