// Runs seeds 0 to 47, or THRONG_SCENES of them from THRONG_FIRST_SCENE on. A scene that fails is
// written to generated-SEED.toml in the current folder.

#include <fmt/format.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <cstdlib>
#include <fstream>

#include "api/baked_scene.hpp"
#include "engine/device_engine.hpp"
#include "generator.hpp"
#include "kernels/cpu/cpu_device.hpp"
#include "throng/verify.hpp"

namespace throng::test {
namespace {

unsigned setting(const char* name, unsigned usual) {
  const char* const value = std::getenv(name);  // NOLINT(concurrency-mt-unsafe)
  return value == nullptr ? usual : static_cast<unsigned>(std::stoul(value));
}

class GeneratedScene : public testing::TestWithParam<unsigned> {
 protected:
  void TearDown() override {
    std::filesystem::remove(checkpoint);
    if (HasFailure()) {
      std::ofstream(fmt::format("generated-{}.toml", GetParam())) << script.text();
    }
  }

  Script script = generated_scene(GetParam());
  std::filesystem::path checkpoint =
      std::filesystem::temp_directory_path() / fmt::format("throng-{}.checkpoint", getpid());
};

TEST_P(GeneratedScene, EmptiesWithinItsWallsAndResumesExactly) {
  const Scene scene = script.load();
  Simulation run(scene, on(Backend::cpu));
  Inspector(scene).supervise(run);
  const Counts counts = run.counts();
  const bool all_rise = script.text().find("get_up") == std::string::npos;
  ASSERT_EQ(counts.exited + (all_rise ? 0 : run.tally().fallen), scene.info().people)
      << counts.present << " remain, in " << run.stuck().size() << " stuck groups";
  EXPECT_EQ(counts.waiting, 0);

  Simulation interrupted(scene, on(Backend::cpu));
  interrupted.advance(counts.steps * (1 + GetParam() % 7) / 8);
  interrupted.save(checkpoint);
  Simulation resumed = Simulation::resume(scene, checkpoint, on(Backend::cpu));
  resumed.advance(counts.steps);
  EXPECT_EQ(resumed.state_hash(), run.state_hash());

  // With rows that are reused at once.
  engine::DeviceEngine thrifty(*api::BakedScene::of(scene), kernels::make_cpu_device(1, ""), false,
                               {1 + static_cast<int>(GetParam() % 5), 1});
  for (int step = 0; step < counts.steps; ++step) thrifty.queue_step();
  EXPECT_EQ(thrifty.state_hash(), run.state_hash());
}

INSTANTIATE_TEST_SUITE_P(Seeds, GeneratedScene,
                         testing::Range(setting("THRONG_FIRST_SCENE", 0),
                                        setting("THRONG_FIRST_SCENE", 0) +
                                            setting("THRONG_SCENES", 48)),
                         testing::PrintToStringParamName());

class GeneratedOpening : public GeneratedScene {};

TEST_P(GeneratedOpening, AgreesWithTheReference) {
  SceneOverrides opening;
  opening.duration = 3;
  const Verdict verdict = verify(script.load(opening), on(Backend::cpu));
  const Difference found = verdict.difference.value_or(Difference{});
  EXPECT_FALSE(verdict.difference)
      << fmt::format("step {}, {}, {}: {} is {}, not {}", found.step, found.stage, found.subject,
                     found.quantity, found.value, found.expected);
  EXPECT_GT(verdict.compared, 0);
  EXPECT_LT(verdict.borderline, 10 + verdict.compared / 2000);
}

INSTANTIATE_TEST_SUITE_P(Seeds, GeneratedOpening, testing::Range(0U, 12U),
                         testing::PrintToStringParamName());

}  // namespace
}  // namespace throng::test
