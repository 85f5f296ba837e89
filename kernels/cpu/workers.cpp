#include "kernels/cpu/workers.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <optional>

namespace throng::kernels {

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

void Workers::run(int tasks, const void* body, void (*call)(const void*, int)) {
  if (tasks <= 1 || pool_->threads == 1) {
    for (int task = 0; task < tasks; ++task) {
      call(body, task);
    }
    return;
  }
  pool_->arena.execute([&] { tbb::parallel_for(0, tasks, [&](int task) { call(body, task); }); });
}

}  // namespace throng::kernels
