// The cuda back end as nvcc compiled it, CUB and Thrust included, against the cpu back end. Any
// race, read of unwritten memory or step out of an array aborts the test.
#include <gtest/gtest.h>

#include <cstdlib>
#include <cstring>

#include "standin/control.hpp"
#include "tests/engine/generator.hpp"
#include "tests/engine/pinned.hpp"
#include "tests/ptx/registered.hpp"

namespace throng::test {
namespace {

using standin::Order;

constexpr std::array orders{Order::forward, Order::reversed, Order::random};

class Ptx : public testing::Test {
  void TearDown() override { standin::reset(); }
};

/// The hash after some steps, and the bytes of two frames on the way.
std::pair<std::uint64_t, std::string> outcome_of(const Scene& scene, const BackendOptions& options,
                                                 int steps) {
  Simulation run(scene, options);
  std::string frames;
  for (int half = 0; half < 2; ++half) {
    run.advance(steps / 2);
    for (const Person& p : run.frame().people) {
      frames += fmt::format(
          "{} {:a} {:a} {:a} {:a} {:a} {:a} {:a} {:a} {:a} {:a} {:a} {:a} {} {} {}\n", p.id, p.x,
          p.y, p.vx, p.vy, p.facing_x, p.facing_y, p.gait_phase, p.left_x, p.left_y, p.right_x,
          p.right_y, p.influence, static_cast<int>(p.activity), p.state, p.traits);
    }
  }
  return {run.state_hash(), frames};
}

struct Brief {
  std::string name;
  Script script;
  int steps;
};

std::vector<Brief> brief_runs() {
  std::vector<Brief> runs{{"mixed", mixed_scene(), 12},
                          {"markers", marker_scene(), 8},
                          {"minds", mind_scene(), 30},
                          {"streets", street_scene(), 12},
                          {"movers", directed_scene(), 30}};
  // With cells enough for several blocks of CUB's scan.
  for (const std::string& model : inspect_machine().models) {
    runs.push_back({model,
                    Script("POLYGON (" + ring(0, 0, 90, 80) + ", " + ring(5, 38, 6, 41) + ")",
                           "duration = 2;model = '" + model + "'")
                        .goal("exit", box(0, 36, 1, 44))
                        .crowd(box(0, 35, 9, 45), "count = 150;goal = 'exit'")
                        .crowd(box(0, 35, 12, 45), "rate = 100;heading = [1, 0]"),
                    8});
  }
  // Too wide for one block, so that each solve is a WHILE node. The last has fused coarse sweeps.
  const auto jam = [](double length, const std::string& solver) {
    return Script(box(0, 0, 120, length), "duration = 1;model = 'aggregate'")
        .add("[pressure];packing = 0.2;max_iterations = 8;solver = '" + solver + "'")
        .crowd(box(0, 0, 12, 12), "count = 300;heading = [-1, -1]");
  };
  for (const std::string solver : {"multigrid", "mprgp", "sor"})
    runs.push_back({"loops_of_" + solver, jam(120, solver), 2});
  runs.push_back({"many_levels", jam(1500, "multigrid"), 2});
  return runs;
}

class PtxBrief : public Ptx, public testing::WithParamInterface<std::size_t> {
 protected:
  static void expect_as_on_the_cpu(Order order, bool graph) {
    const Brief brief = brief_runs().at(GetParam());
    const Scene scene = brief.script.load();
    const auto expected = outcome_of(scene, on(Backend::cpu), brief.steps);
    ASSERT_FALSE(expected.second.empty());
    standin::set_order(order, GetParam());
    EXPECT_TRUE(outcome_of(scene, {Backend::cuda, 0, "", graph}, brief.steps) == expected);
  }
};

TEST_P(PtxBrief, GivesTheHashAndFramesOfTheCpuForwardsAndBackwards) {
  expect_as_on_the_cpu(Order::forward, true);
  expect_as_on_the_cpu(Order::reversed, false);  // The host then drives the loops.
}

// CTest runs this again with the newest PTX.
TEST_P(PtxBrief, DoesSoInRandomOrder) { expect_as_on_the_cpu(Order::random, true); }

INSTANTIATE_TEST_SUITE_P(All, PtxBrief, testing::Range<std::size_t>(0, brief_runs().size()),
                         [](const auto& run) { return brief_runs().at(run.param).name; });

TEST_F(Ptx, EveryInstructionOfEveryKernelIsKnown) {
  for (const int architecture : standin::ptx::registered_architectures()) {
    standin::set_machine({.compute_capability = architecture});
    EXPECT_GT(standin::ptx::decode_registered_kernels(), 50);
  }
}

TEST_F(Ptx, ThrustSortsACrowdOfSeveralBlocksInAnyOrder) {
  const Scene scene = Script(box(0, 0, 100, 100), "duration = 1")
                          .crowd("", "count = 15000;heading = [1, 0]")
                          .load();
  standin::set_order(Order::reversed);
  EXPECT_EQ(Simulation(scene, on(Backend::cuda)).state_hash(),
            Simulation(scene, on(Backend::cpu)).state_hash());
}

/// These take minutes.
class PtxInFull : public Ptx {
 protected:
  void SetUp() override {
    if (std::getenv("THRONG_PTX_IN_FULL") == nullptr)
      GTEST_SKIP() << "THRONG_PTX_IN_FULL is not set; see .ci/full";
  }
};

TEST_F(PtxInFull, PinnedRunsGiveTheirHashes) {
  std::size_t turn = 0;
  for (const Pinned& pinned : pinned_runs()) {
    standin::set_order(orders.at(++turn % orders.size()), 1);
    EXPECT_EQ(final_hash(pinned.script.load(), on(Backend::cuda)), pinned.hash) << pinned.name;
  }
}

TEST_F(PtxInFull, GeneratedScenesGiveTheHashAndFramesOfTheCpu) {
  for (unsigned seed = 0; seed < 60; ++seed) {
    const Scene scene = generated_scene(seed).load();
    standin::set_order(orders.at(seed % orders.size()), seed);
    EXPECT_TRUE(outcome_of(scene, on(Backend::cuda), 100) ==
                outcome_of(scene, on(Backend::cpu), 100))
        << seed;
  }
}

}  // namespace
}  // namespace throng::test
