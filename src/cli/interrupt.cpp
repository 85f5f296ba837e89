#include "cli/interrupt.hpp"

#include <atomic>
#include <csignal>
#include <ctime>

namespace throng::cli {
namespace {

/// `timeout` and impatient fingers send a signal twice, and mean it once.
constexpr std::time_t grace_seconds = 2;

std::atomic<std::time_t> first_signal_time = 0;
static_assert(decltype(first_signal_time)::is_always_lock_free);

void on_signal(int signal) {
  const std::time_t now = std::time(nullptr);
  std::time_t first = 0;
  if (!first_signal_time.compare_exchange_strong(first, now) && now - first >= grace_seconds) {
    std::signal(signal, SIG_DFL);
    std::raise(signal);
  }
}

}  // namespace

void catch_interrupts() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    // A signal that `nohup` or the shell has turned off stays off.
    if (std::signal(signal, on_signal) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
}

bool interrupted() { return first_signal_time != 0; }

}  // namespace throng::cli
