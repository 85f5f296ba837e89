#include "base/workers.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <optional>

// Weak, so that they are null unless the program is linked with ThreadSanitizer.
// NOLINTBEGIN(readability-identifier-naming)
extern "C" {
[[gnu::weak]] void __tsan_acquire(void* address);
[[gnu::weak]] void __tsan_release(void* address);
}
// NOLINTEND(readability-identifier-naming)

namespace throng {
namespace {

/// ThreadSanitizer cannot see how the system's TBB orders memory. So this file is built without it,
/// and tells it of the two orders that callers rely on: before all tasks, and after them.
class Ordering {
 public:
  void release() {
    if (__tsan_release != nullptr) __tsan_release(this);
  }
  void acquire() {
    if (__tsan_acquire != nullptr) __tsan_acquire(this);
  }
};

}  // namespace

void run_on_all_cores(int tasks, Task task) {
  Ordering start;
  Ordering end;
  start.release();
  tbb::parallel_for(0, tasks, [&](int k) {
    start.acquire();
    task(k);
    end.release();
  });
  end.acquire();
}

struct Workers::Pool {
  explicit Pool(int count) : threads(count), arena(count) {
    if (count > cores()) {
      allowance.emplace(tbb::global_control::max_allowed_parallelism, count);
    }
  }

  int threads;
  std::optional<tbb::global_control> allowance;  ///< TBB stops at the number of cores without it.
  tbb::task_arena arena;
};

Workers::Workers(int threads) : pool_(std::make_unique<Pool>(threads > 0 ? threads : cores())) {}
Workers::~Workers() = default;

int Workers::cores() { return tbb::info::default_concurrency(); }
int Workers::threads() const { return pool_->threads; }

void Workers::run(int tasks, Task task) {
  if (tasks <= 1 || pool_->threads == 1) {
    for (int k = 0; k < tasks; ++k) {
      task(k);
    }
    return;
  }
  pool_->arena.execute([&] { run_on_all_cores(tasks, task); });
}

}  // namespace throng
