// What the cuda back end must do, on the stand-in and, where there is one, on a GPU.

#include <gtest/gtest.h>
#include <unistd.h>

#include <fstream>

#include "pinned.hpp"
#include "throng/verify.hpp"

namespace throng::test {
namespace {

class Cuda : public testing::Test {
  void SetUp() override {
    if (const Machine machine = inspect_machine(); !machine.cuda_usable) {
      GTEST_SKIP() << "no GPU: " << machine.cuda;
    }
  }
};

TEST_F(Cuda, GivesThePinnedHashWithAndWithoutAGraph) {
  for (const Pinned& pinned : pinned_runs()) {
    const Scene scene = pinned.script.load();
    for (const bool graph : {true, false}) {
      EXPECT_EQ(final_hash(scene, {Backend::cuda, 0, "", graph}), pinned.hash) << pinned.name;
    }
  }
}

TEST_F(Cuda, AgreesWithTheCpuAfterEveryStage) {
  for (const Script& script : {busy_scene("duration = 4"), mixed_scene("duration = 1.2"),
                               marker_scene("duration = 1.2")}) {
    const Verdict verdict = verify(script.load());
    EXPECT_TRUE(verdict.cuda_compared);
    EXPECT_GE(verdict.steps, 30);
    EXPECT_FALSE(verdict.difference) << verdict.difference->stage << verdict.difference->quantity;
  }
}

/// A checkpoint also holds what no hash does, such as everyone's headway.
std::string checkpoint_bytes(Simulation& run) {
  const auto file =
      std::filesystem::temp_directory_path() / fmt::format("throng-{}.saved", getpid());
  run.save(file);
  std::ifstream stream(file, std::ios::binary);
  std::filesystem::remove(file);
  return {std::istreambuf_iterator<char>(stream), {}};
}

TEST_F(Cuda, SavesTheSameBytesAsTheCpu) {
  for (const Script& script : {mind_scene("duration = 11"), busy_scene("duration = 11")}) {
    const auto saved_by = [&](Backend backend) {
      Simulation run(script.load(), on(backend));
      run.advance(1000);
      return checkpoint_bytes(run);
    };
    EXPECT_TRUE(saved_by(Backend::cuda) == saved_by(Backend::cpu));
  }
}

TEST_F(Cuda, StopsAtTheStepInWhichTheLastPersonLeaves) {
  const Scene scene = Script(box(0, 0, 6, 3))
                          .goal("exit", box(5, 0, 6, 3))
                          .crowd(box(0, 0, 2, 3), "count = 5;goal = 'exit'")
                          .load();
  Simulation run(scene);
  run.advance(1000);
  EXPECT_EQ(run.backend(), Backend::cuda);
  EXPECT_EQ(run.counts().exited, 5);
  EXPECT_EQ(run.counts().steps, finish(scene).counts().steps);
  EXPECT_TRUE(run.frame().people.empty());
}

TEST_F(Cuda, TakesPaintBetweenStepsAsTheCpuDoes) {
  const Scene scene = Script(box(0, 0, 200, 100), "duration = 9;model = 'biocrowds'")
                          .crowd("", "count = 60;heading = [1, 0]")
                          .load();
  const auto hash_on = [&](Backend backend, int strokes) {
    Simulation run(scene, on(backend));
    for (int k = 0; k < 5; ++k) {
      if (k < strokes) run.paint({{{0, 20.0 * k}, {200, 100 - 20.0 * k}}, 9, k % 2 * 40.0});
      run.advance(4);
    }
    return run.state_hash();
  };
  EXPECT_EQ(hash_on(Backend::cuda, 5), hash_on(Backend::cpu, 5));
  EXPECT_NE(hash_on(Backend::cpu, 4), hash_on(Backend::cpu, 5));
}

TEST_F(Cuda, AddsSteersAndReleasesPeopleAsTheCpuDoes) {
  const Scene scene = directed_scene().load();
  const auto hash_on = [&](Backend backend, double vy) {
    Simulation run(scene, on(backend));
    run.advance(3);
    const std::vector<std::int32_t> ids = run.add("extras", {{10, 6}, {10, 6}});
    run.steer({{ids[0], 0, vy}, {9, 0, 0}});
    run.advance(20);
    run.release({9});
    run.advance(20);
    return run.state_hash();
  };
  EXPECT_EQ(hash_on(Backend::cuda, 1), hash_on(Backend::cpu, 1));
  EXPECT_NE(hash_on(Backend::cpu, -1), hash_on(Backend::cpu, 1));
}

TEST_F(Cuda, APlainStepCountsSettlesAndYieldsToCommandsAsTheCpuDoes) {
  const Scene scene = Script(box(0, 0, 8, 4), "duration = 20")
                          .goal("stall", "POINT (3 1)")
                          .goal("stage", box(6, 1, 7, 2), "arrive = 'stay'")
                          .goal("exit", box(0, 0, 0.5, 4))
                          .add("[[measure]];name = 'middle';line = [[4, 0], [4, 4]]")
                          .crowd(box(1, 0, 4, 4), "count = 20;goal = 'stage';via = ['stall']")
                          .crowd(box(5, 2, 8, 4), "rate = 2;goal = 'exit';pushers = 0.5")
                          .load();
  const auto saved_by = [&](Backend backend) {
    Simulation run(scene, on(backend));
    run.advance(400);
    EXPECT_GT(run.counts().settled, 0);
    EXPECT_GT(run.counts().exited, 0);
    run.steer({{3, -1, 0}});
    run.advance(20);
    return checkpoint_bytes(run);
  };
  EXPECT_TRUE(saved_by(Backend::cuda) == saved_by(Backend::cpu));
}

TEST_F(Cuda, RunsASceneWithNobodyInIt) {
  Simulation run(Script(box(0, 0, 6, 3)).load(), on(Backend::cuda));
  run.advance();
  EXPECT_TRUE(run.finished());
  EXPECT_TRUE(run.frame().people.empty());
}

}  // namespace
}  // namespace throng::test
