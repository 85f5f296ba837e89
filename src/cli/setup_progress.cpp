#include "cli/setup_progress.hpp"

#include <fmt/core.h>

#include <chrono>
#include <string>

#include "base/setup_stage.hpp"
#include "cli/console.hpp"
#include "cli/stopwatch.hpp"
#include "cli/words.hpp"

namespace throng::cli {
namespace {

/// Seconds.
constexpr double quiet_start = 2, between_looks = 1;
/// A stage that goes on is named again after this long. Seconds.
constexpr double longest_silence = 3;

void report(const std::string& subject, const std::atomic<const char*>& stage,
            const std::future<void>& done, const Stopwatch& since_start) {
  const char* shown = nullptr;
  Stopwatch since_shown;
  for (double wait = quiet_start - since_start.seconds();
       done.wait_for(std::chrono::duration<double>(wait)) == std::future_status::timeout;
       wait = between_looks) {
    if (stage == shown && since_shown.seconds() < longest_silence) continue;
    shown = stage;
    since_shown = {};
    print_aside(fmt::format("setting up {}: {}, {} so far\n", subject, shown,
                            clock_text(since_start.seconds())));
  }
}

}  // namespace

SetupProgress::SetupProgress(const std::filesystem::path& subject)
    : reporter_(report, subject.string(), std::cref(stage_), done_.get_future(), Stopwatch()) {
  setup_stage = &stage_;
}

void SetupProgress::finish() {
  if (!reporter_.joinable()) return;
  setup_stage = nullptr;
  done_.set_value();
  reporter_.join();
}

}  // namespace throng::cli
