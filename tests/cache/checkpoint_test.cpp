#include <gmock/gmock.h>

#include <random>

#include "engine/checkpoint_file.hpp"
#include "tests/cache/support.hpp"
#include "tests/engine/support.hpp"
#include "throng/cache.hpp"

namespace throng::test {
namespace {

using testing::HasSubstr;

auto outcome(Simulation& run) {
  run.advance(1'000'000);
  const Counts c = run.counts();
  const PressureReport p = run.pressure_report().value_or(PressureReport{});
  return std::tuple(run.state_hash(), c.steps, c.spawned, c.exited, c.waiting, c.settled,
                    c.agent_steps, p.solves, p.iterations, p.worst_residual);
}

Script jam_scene(const std::string& solver) {
  return Script(room_with_door(12, 1.5),
                "duration = 8;model = 'aggregate';[pressure];solver = '" + solver + "'")
      .goal("exit", box(16, 0, 17, 12))
      .crowd(box(4, 0, 12, 12), "count = 330;goal = 'exit'");
}

TEST(Checkpoint, ARunThatIsResumedAtAnyStepEndsAsAnUnbrokenOne) {
  const ScratchFile file("any.checkpoint");
  for (const Script& script :
       {busy_scene(), mixed_scene(), marker_scene(), mind_scene(), street_scene(),
        jam_scene("multigrid"), jam_scene("mprgp"), jam_scene("sor")}) {
    const Scene scene = script.load();
    Simulation whole(scene, on(Backend::cpu));
    Simulation broken(scene, on(Backend::cpu));
    for (int steps = 0; !broken.finished(); steps += 3) {
      broken.advance(steps);
      whole.advance(steps);
      broken.save(file);
      broken = Simulation::resume(scene, file,
                                  on(Backend::cpu, 1 + steps % 2, steps % 2 == 0 ? "" : "scalar"));
      ASSERT_EQ(broken.state_hash(), whole.state_hash()) << "at " << whole.time();
      ASSERT_EQ(broken.grid().size(), whole.grid().size());
    }
    EXPECT_EQ(outcome(broken), outcome(whole));
  }
}

TEST(Checkpoint, TheReferenceResumesItsOwn) {
  const ScratchFile file("reference.checkpoint");
  for (const Script& script :
       {busy_scene("duration = 2"), mixed_scene("duration = 0.8"), marker_scene("duration = 0.6"),
        mind_scene("duration = 1.5"), street_scene("duration = 1.5")}) {
    const Scene scene = script.load();
    Simulation whole(scene, on(Backend::reference));
    whole.advance(9);
    whole.save(file);
    Simulation resumed = Simulation::resume(scene, file, on(Backend::reference));
    EXPECT_EQ(outcome(resumed), outcome(whole));
    EXPECT_THAT(refusal_of([&] { Simulation::resume(scene, file); }),
                HasSubstr("add --backend reference"));
  }
}

TEST(Checkpoint, CudaAndTheCpuWriteTheSameBytesAndResumeEachOthers) {
  const Scene scene = mixed_scene("duration = 0.8").load();
  const ScratchFile by_cpu("cpu.checkpoint");
  const ScratchFile by_cuda("cuda.checkpoint");
  Simulation cpu(scene, on(Backend::cpu));
  Simulation cuda(scene, on(Backend::cuda));
  cpu.advance(7);
  cuda.advance(7);
  cpu.save(by_cpu);
  cuda.save(by_cuda);
  EXPECT_TRUE(by_cpu.read() == by_cuda.read());
  Simulation resumed = Simulation::resume(scene, by_cpu, on(Backend::cuda));
  EXPECT_EQ(outcome(resumed), outcome(cpu));
}

TEST(Checkpoint, KeepsWhatWasPaintedByHand) {
  const Scene scene = Script(box(0, 0, 20, 10), "duration = 3;model = 'biocrowds'")
                          .crowd(box(0, 0, 5, 10), "count = 40;heading = [1, 0]")
                          .add("[[stroke]];time = 0.4;path = [[6, 5]];radius = 2;density = 30")
                          .load();
  const ScratchFile file("paint.checkpoint");
  Simulation whole(scene, on(Backend::cpu));
  for (const double x : {5, 7}) {
    whole.advance(7);
    whole.paint({{{x, 0}, {x, 8}}, 0.6, 0});
  }
  whole.save(file);
  Simulation resumed = Simulation::resume(scene, file, on(Backend::cpu));
  EXPECT_EQ(outcome(resumed), outcome(whole));
  EXPECT_NE(resumed.state_hash(), finish(scene).state_hash());
}

TEST(Checkpoint, OneOfAnotherSceneIsRefusedAndSaysWhy) {
  const auto scene = [](const std::string& keys, double width = 10) {
    return Script(box(0, 0, width, 5), "duration = 1")
        .crowd(box(0, 0, 9, 5), "heading = [1, 0];" + keys);
  };
  const ScratchFile file("other.checkpoint");
  Simulation(scene("count = 5").load(), on(Backend::cpu)).save(file);
  const auto refusal = [&](const Scene& other) {
    return refusal_of([&] { Simulation::resume(other, file, on(Backend::cpu)); });
  };
  EXPECT_THAT(refusal(scene("count = 6").load()), HasSubstr("with 5 people, and this one has 6"));
  EXPECT_THAT(refusal(scene("count = 5").load({{}, {}, 9})), HasSubstr("add --seed 1"));
  EXPECT_THAT(refusal(scene("count = 5").load({"orca", {}, {}})), HasSubstr("model"));
  EXPECT_THAT(refusal(scene("count = 5", 11).load()), HasSubstr("another world"));
  EXPECT_THAT(refusal(scene("count = 5;speed = 2").load()), HasSubstr("top_speed"));
  EXPECT_EQ(refusal(scene("count = 5").add("[look];wall_height = 9").load({{}, 50, {}})), "");
}

Scene sample_scene(const std::string& name) { return Scene::load(sample(name + ".toml")); }

TEST(Checkpoint, TheSampleOfFormat1Resumes) {
  Simulation run =
      Simulation::resume(sample_scene("yard"), sample("yard-1.checkpoint"), on(Backend::cpu));
  EXPECT_EQ(run.time(), 2);
  Cache cache(sample("yard-1.throng"));
  const Frame stored = cache.frame(20);
  const Frame resumed = run.frame();
  ASSERT_EQ(resumed.people.size(), stored.people.size());
  for (std::size_t k = 0; k < stored.people.size(); ++k)
    EXPECT_LT(distance(resumed.people[k], stored.people[k]), 0.001);
  run.advance(1000);
  EXPECT_EQ(run.counts().spawned, 14);
}

TEST(Checkpoint, TheSampleWithMindsResumes) {
  Simulation run =
      Simulation::resume(sample_scene("cafe"), sample("cafe-1.checkpoint"), on(Backend::cpu));
  const Tally tally = run.tally();
  EXPECT_EQ(std::tuple(tally.caught, tally.places.at(0).queued, tally.places[0].inside),
            std::tuple(7, 6, 2));
  run.advance(1000);
  EXPECT_GT(run.counts().exited, 4);
}

TEST(Checkpoint, TheSampleWithWaysThatAreNoLongerBakedResumes) {
  Simulation run =
      Simulation::resume(sample_scene("square"), sample("square-1.checkpoint"), on(Backend::cpu));
  const Frame frame = run.frame();
  ASSERT_EQ(frame.people.size(), 6U);
  EXPECT_NEAR(frame.people[5].x, 24.5332, 1e-4);
  EXPECT_NEAR(frame.people[5].y, 22.5656, 1e-4);
  EXPECT_GT(std::hypot(frame.people[5].vx, frame.people[5].vy), 0.5);
  run.advance(1000);
  EXPECT_EQ(run.counts().exited, 6);
}

/// The stand-in stops the test at any access outside a table.
void fuzz(const std::string& name) {
  const Scene scene = sample_scene(name);
  const FileKind& kind = engine::checkpoint_file;
  const RecordReader reader(sample(name + "-1.checkpoint"), kind);
  const ScratchFile file("fuzzed.checkpoint");
  std::mt19937 random(3);
  int refused = 0;
  const int rounds = 80;
  for (int round = 0; round < rounds; ++round) {
    OutputFile output(file);
    RecordWriter writer(output, kind);
    const Record& victim = reader.records()[random() % reader.records().size()];
    for (const Record& record : reader.records()) {
      std::string content = reader.read(record, 1U << 20U, "");
      for (int k = 0; k < 3 && &record == &victim && !content.empty(); ++k)
        content[random() % content.size()] = static_cast<char>(random());
      writer.write(record.type, record.number, std::array{content});
    }
    writer.finish();
    output.publish();
    refused +=
        refusal_of([&] { Simulation::resume(scene, file, on(Backend::cuda)).advance(26); }).empty()
            ? 0
            : 1;
  }
  EXPECT_GT(refused, rounds / 5);
  EXPECT_LT(refused, rounds);
}

TEST(Checkpoint, OneWithWellSealedNonsenseIsRefusedOrRunsWithinItsTables) {
  fuzz("yard");
  fuzz("cafe");
}

}  // namespace
}  // namespace throng::test
