// A program of its own, since it replaces `operator new`.

#include <gtest/gtest.h>

#include <cstdlib>
#include <new>

#include "support.hpp"

namespace {

/// The allocation that makes it 0 fails.
thread_local long allocations_left = 0;

}  // namespace

// NOLINTBEGIN(cppcoreguidelines-no-malloc)
[[gnu::noinline]] void* operator new(std::size_t bytes) {
  void* const memory = --allocations_left == 0 ? nullptr : std::malloc(bytes == 0 ? 1 : bytes);
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*bytes*/) noexcept {
  std::free(memory);
}
// NOLINTEND(cppcoreguidelines-no-malloc)

namespace throng::test {
namespace {

TEST(OutOfMemory, ARunGoesOnToTheSameResultWhicheverAllocationFails) {
  const Scene scene =
      Script(box(0, 0, 4, 60), "time_step = 0.1;duration = 90")
          .goal("east", box(3, 0, 4, 60))
          .crowd(box(0, 0, 2, 60), "rate = 25;goal = 'east';groups = true;knowledge = 1")
          .load();
  const auto outcome = [&](bool fails) {
    Simulation run(scene, on(Backend::cpu));
    run.keep_events();
    int failures = 0;
    // Each try of a step gets one allocation further than the last.
    for (long allowed = 1; !run.finished();) {
      try {
        allocations_left = fails ? allowed : 0;
        run.advance(1);
        allocations_left = 0;
        allowed = 1;
      } catch (const std::exception&) {
        allocations_left = 0;
        ++failures;
        ++allowed;
      }
    }
    EXPECT_EQ(failures > 1000, fails);
    std::vector<Event> events = run.take_events();
    return std::tuple(run.state_hash(), run.counts().spawned, run.counts().waiting, events.size());
  };
  EXPECT_EQ(outcome(true), outcome(false));
}

}  // namespace
}  // namespace throng::test
