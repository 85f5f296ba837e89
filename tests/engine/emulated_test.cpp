// What only the stand-in for the CUDA runtime can show.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <set>

#include "pinned.hpp"
#include "standin/control.hpp"
#include "throng/error.hpp"

namespace throng::test {
namespace {

using testing::HasSubstr;

class StandIn : public testing::Test {
  void TearDown() override { standin::reset(); }
};

TEST_F(StandIn, EveryThreadOrderGivesThePinnedHash) {
  using standin::Order;
  for (const Pinned& pinned : pinned_runs()) {
    const Scene scene = pinned.script.load();
    std::uint64_t seed = 0;
    for (const Order order : {Order::reversed, Order::random, Order::random}) {
      standin::set_order(order, ++seed);
      EXPECT_EQ(final_hash(scene, on(Backend::cuda)), pinned.hash) << pinned.name << ' ' << seed;
    }
  }
}

TEST_F(StandIn, StepsMakeNoAllocationCopyOrWait) {
  for (const bool graph : {true, false}) {
    Simulation run((graph ? mind_scene() : busy_scene()).load(), {Backend::cuda, 0, "", graph});
    standin::reset_counts();
    run.advance(100);
    const standin::Counts counts = standin::counts();
    EXPECT_EQ(counts.allocations + counts.frees + counts.copies_to_device, 0);
    // The counters are read once, after all hundred.
    EXPECT_EQ(counts.copies_to_host, 1);
    EXPECT_EQ(counts.host_waits, 1);
    EXPECT_EQ(counts.graph_launches, graph ? 100 : 0);
    EXPECT_EQ(counts.launches, graph ? 0 : counts.kernels);
  }
}

TEST_F(StandIn, AStepOfHidacIsAtMostTwelveLaunches) {
  Simulation run(Script(box(0, 0, 40, 40), "duration = 1;model = 'hidac'")
                     .goal("east", box(39, 0, 40, 40))
                     .crowd("", "count = 1000;goal = 'east'")
                     .load(),
                 on(Backend::cuda));
  standin::reset_counts();
  run.advance(1);
  const standin::Counts counts = standin::counts();
  // CUB's scan is two kernels, which the stand-in counts as one.
  EXPECT_LE(counts.kernels + counts.memsets + 1, 12);
  EXPECT_EQ(counts.graph_launches, 1);
}

TEST_F(StandIn, MarkersNeedNoCopyOrWaitBetweenStrokes) {
  Simulation run(marker_scene().load(), on(Backend::cuda));
  run.advance(26);
  standin::reset_counts();
  run.advance(10);
  const standin::Counts counts = standin::counts();
  EXPECT_EQ(counts.allocations + counts.frees + counts.copies_to_device, 0);
  EXPECT_EQ(counts.host_waits, 1);
  EXPECT_EQ(counts.graph_launches, 10);
}

TEST_F(StandIn, ThePressureSolveIteratesWithNoWaitOrCopy) {
  for (const std::string solver : {"multigrid", "mprgp", "sor"}) {
    for (const bool graph : {true, false}) {
      Simulation run(mixed_scene("duration = 1", solver).load(), {Backend::cuda, 0, "", graph});
      standin::reset_counts();
      run.advance(20);
      const standin::Counts counts = standin::counts();
      EXPECT_GT(run.pressure_report().value_or(PressureReport{}).iterations, 5) << solver;
      EXPECT_EQ(counts.allocations + counts.frees + counts.copies_to_device, 0);
      EXPECT_EQ(counts.copies_to_host + counts.host_waits, 2);
      EXPECT_EQ(counts.graph_launches, 20);
    }
  }
}

TEST_F(StandIn, AnyCallThatFailsWhileALoopIsRecordedIsAnErrorAndLeaksNothing) {
  const Scene scene = Script(box(0, 0, 3, 3), "duration = 1;model = 'aggregate'")
                          .add("[pressure];solver = 'sor'")
                          .crowd("", "count = 3;heading = [1, 0]")
                          .load();
  std::set<std::string> failed;
  for (int call = 1;; ++call) {
    standin::fail_call(call);
    try {
      const Simulation run(scene, on(Backend::cuda));
      if (standin::failed_call().empty()) break;
    } catch (const Error&) {
      failed.insert(standin::failed_call());
    }
    ASSERT_EQ(standin::held(), standin::Held{}) << standin::failed_call();
  }
  EXPECT_THAT(failed,
              testing::IsSupersetOf({"cudaGraphAddNode", "cudaStreamBeginCaptureToGraph",
                                     "cudaGraphConditionalHandleCreate", "cudaStreamEndCapture"}));
}

TEST_F(StandIn, TooLittleDeviceMemoryIsAClearErrorAndLeaksNothing) {
  standin::set_machine({.memory_bytes = 4 << 20});
  const Scene scene = pinned_runs()[1].script.load();
  EXPECT_THAT([&] { Simulation(scene, on(Backend::cuda)); },
              testing::ThrowsMessage<Error>(
                  AllOf(HasSubstr("memory"), HasSubstr("the crowd"), HasSubstr("--backend cpu"))));
  EXPECT_EQ(standin::held(), standin::Held{});
}

TEST_F(StandIn, WithNoDriverAutoTakesTheCpuAndSaysWhy) {
  standin::set_machine({.driver_version = 0});
  const Scene scene = busy_scene().load();
  const Simulation run(scene);
  EXPECT_EQ(run.backend(), Backend::cpu);
  EXPECT_THAT(run.backend_note(), HasSubstr("driver"));
  EXPECT_THAT([&] { Simulation(scene, on(Backend::cuda)); },
              testing::ThrowsMessage<Error>(HasSubstr("driver")));
}

}  // namespace
}  // namespace throng::test
