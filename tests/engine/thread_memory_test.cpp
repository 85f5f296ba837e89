// A GPU's threads have little memory each. What does not fit there must still give the CPU's bits.

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "api/baked_scene.hpp"
#include "base/limits.hpp"
#include "engine/device_engine.hpp"
#include "engine/searchers.hpp"
#include "kernels/cpu/cpu_device.hpp"
#include "kernels/cuda/cuda_device.hpp"
#include "support.hpp"

namespace throng::test {
namespace {

constexpr std::int64_t mebibyte = 1 << 20;

engine::SearchLayout on_a_gpu(int ways, int people) {
  return engine::lay_out_searches(ways, people, kernels::make_cuda_device(true)->threads_to_fill());
}

TEST(Searchers, AMillionPeopleFillALargeGpu) {
  for (const int ways : {2, 400, 8000}) {
    EXPECT_GE(on_a_gpu(ways, 1'000'000).searchers[0].count, 100'000) << ways;
    EXPECT_GE(on_a_gpu(ways, 777).searchers[0].count, 777) << ways;
    EXPECT_LT(on_a_gpu(ways, 777).words * 8, 3 * mebibyte) << ways;
  }
}

TEST(Searchers, StayWithinTheirMemoryAndSomeHaveRoomForEveryWay) {
  for (const int ways : {1, 192, 193, 8000, static_cast<int>(limits::ways)}) {
    for (const int people : {0, 1, 5000, 30'000'000}) {
      for (const auto& [layout, most] :
           {std::pair{on_a_gpu(ways, people), 256 * mebibyte},
            {engine::lay_out_searches(ways, people, 0), 32 * mebibyte}}) {
        EXPECT_LE(layout.words * 8, most);
        int room = 0;
        for (const kernels::Searchers& some : layout.searchers) {
          if (some.count == 0) continue;
          EXPECT_EQ(some.count % some.abreast, 0);
          EXPECT_LE(some.count * some.words_each(ways), layout.words);
          room = some.room;
        }
        EXPECT_EQ(room, ways) << people;
      }
    }
  }
}

/// A corridor with 200 rooms along it, whose ways all open at once, and an exit at its end.
Script corridor_of_rooms() {
  std::string parts = box(0, 0, 505, 5);
  for (int room = 0; room < 100; ++room) {
    const double x = 5.0 * room;
    parts += fmt::format(", {}, {}, {}", box(x, 5.2, x + 4.8, 10), box(x, -5, x + 4.8, -0.2),
                         box(x + 2, -1, x + 3, 6));
  }
  return Script("GEOMETRYCOLLECTION (" + parts + ")", "duration = 3")
      .goal("exit", box(504, 0, 505, 5))
      .crowd(box(0, -5, 60, 10), "count = 150;goal = 'exit';knowledge = 0");
}

TEST(Searchers, ThoseWhoRunOutOfRoomGetTheWayThatTheCpuFinds) {
  const auto scene = api::BakedScene::of(corridor_of_rooms().load());
  engine::DeviceEngine cuda(*scene, kernels::make_cuda_device(true));
  engine::DeviceEngine cpu(*scene, kernels::make_cpu_device(1, ""));
  const auto& [many, roomy] = cuda.step().minds.searchers;
  ASSERT_GE(many.count, 150);
  ASSERT_LT(many.room, 200);
  ASSERT_GT(roomy.room, 400);
  ASSERT_EQ(cpu.step().minds.searchers[0].count, 1);
  for (int step = 0; step < scene->steps; ++step) {
    cuda.queue_step();
    cpu.queue_step();
  }
  EXPECT_EQ(cuda.state_hash(), cpu.state_hash());
}

/// In a round room everyone has the planes of eight walls, beside those of their neighbours.
TEST(OrcaOnAGpu, PlanesThatAreNotStoredGiveTheSameBits) {
  constexpr int sides = 24;
  std::string corners;
  for (int k = 0; k <= sides; ++k) {
    const double angle = 2 * std::numbers::pi * (k % sides) / sides;
    corners += fmt::format("{}{:.3f} {:.3f}", k == 0 ? "" : ", ", 2.5 * std::cos(angle),
                           2.5 * std::sin(angle));
  }
  for (const int neighbours : {12, 13, 16}) {
    const auto keys = fmt::format(
        "count = 15;orca = {{ neighbours = {}, range = 2.99, wall_horizon = 2 }}", neighbours);
    const Scene scene = Script("POLYGON ((" + corners + "))", "duration = 4;model = 'orca'")
                            .crowd("", keys + ";heading = [1, 0]")
                            .crowd("", keys + ";heading = [-1, 0]")
                            .load();
    Simulation cuda(scene, on(Backend::cuda));
    cuda.advance(100);
    EXPECT_EQ(cuda.state_hash(), finish(scene).state_hash()) << neighbours;
  }
}

}  // namespace
}  // namespace throng::test
