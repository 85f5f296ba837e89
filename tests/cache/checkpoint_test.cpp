#include <gmock/gmock.h>

#include <random>

#include "api/baked_scene.hpp"
#include "engine/checkpoint/run.hpp"
#include "engine/device_engine.hpp"
#include "kernels/cpu/cpu_device.hpp"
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
  for (const Script& script : {busy_scene(), mixed_scene(), marker_scene(), mind_scene(),
                               street_scene(), stream_scene("duration = 30"),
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

TEST(Checkpoint, OfAStreamHoldsOnlyThoseWhoArePresent) {
  const Scene scene =
      Script(box(0, 0, 4, 20), "time_step = 0.1;duration = 1200")
          .goal("east", box(3, 0, 4, 20))
          .crowd(box(0, 0, 2, 20), "rate = 8;goal = 'east';groups = true;knowledge = 0")
          .crowd("", "reserve = 1000000;goal = 'east'")
          .load();
  const ScratchFile file("stream.checkpoint");
  Simulation whole(scene, on(Backend::cpu));
  std::vector<std::size_t> sizes;
  for (int second = 1; second < 1100; ++second) {
    whole.advance(10);
    whole.add("crowd 2", {{1, 1}});
    if (second == 50 || second == 1099) {
      whole.save(file);
      sizes.push_back(file.read().size());
    }
  }
  EXPECT_LT(sizes[1], 1.3 * static_cast<double>(sizes[0]));
  Simulation resumed = Simulation::resume(scene, file, on(Backend::cpu));
  EXPECT_EQ(resumed.counts().waiting, whole.counts().waiting);
  EXPECT_EQ(resumed.add("crowd 2", {{1, 5}}), whole.add("crowd 2", {{1, 5}}));
  EXPECT_EQ(outcome(resumed), outcome(whole));
}

/// Saves after `steps`, and resumes in `other`, whose bake is numbered differently.
std::pair<Simulation, Simulation> resumed_in(const Scene& scene, const Scene& other, int steps) {
  const ScratchFile file("rebaked.checkpoint");
  Simulation run(scene, on(Backend::cpu));
  run.advance(steps);
  run.save(file);
  const auto baked = api::BakedScene::of(other);
  EXPECT_FALSE(engine::has_same_bake(engine::CheckpointReader(file), *baked));
  Simulation resumed = Simulation::resume(other, file, on(Backend::cpu));
  const Frame before = run.frame();
  const Frame after = resumed.frame();
  EXPECT_EQ(after.people.size(), before.people.size());
  for_each_move(before, after, [](const Person& a, const Person& b) {
    EXPECT_EQ(std::tie(a.x, a.y, a.vx, a.vy, a.state, a.traits, a.activity),
              std::tie(b.x, b.y, b.vx, b.vy, b.state, b.traits, b.activity));
  });
  return {std::move(run), std::move(resumed)};
}

TEST(Checkpoint, UnderAnotherBakeEveryoneKeepsTheirPlaceGoalAndMind) {
  // The first crowd's detour renumbers the legs and the fields of all.
  const auto scene = [](const std::string& via) {
    const std::string text = stream_scene("duration = 90").text();
    const std::string key = "knowledge = 0.5";
    return Scene::parse(text.substr(0, text.find(key)) + via + text.substr(text.find(key)),
                        "hall.toml");
  };
  auto [run, resumed] = resumed_in(
      scene(""),
      scene("hidac.queue_width = 'narrow'\ncircling = {centre = [4, 4.5], radius = 2}\n"), 700);
  EXPECT_EQ(resumed.tally().places[0].queued, run.tally().places[0].queued);
  EXPECT_EQ(resumed.tally().places[0].inside, run.tally().places[0].inside);
  // Those of the other crowds leave about when they would have.
  const std::vector<Person> present = run.frame().people;
  const auto left = [&](Simulation& one) {
    one.advance(1500);
    int still = 0;
    for_each_move({0, present}, one.frame(),
                  [&](const Person& a, const Person&) { still += a.id >= 135 ? 1 : 0; });
    return still;
  };
  EXPECT_EQ(left(resumed), 0);
  EXPECT_EQ(left(run), 0);
}

TEST(Checkpoint, EveryoneEntersOnceWhenTheirTimeOrPlaceHasBeenEdited) {
  const auto scene = [](const std::string& area, const std::string& keys) {
    return Script(box(0, 0, 20, 10), "duration = 120")
        .goal("east", box(19, 0, 20, 10))
        .crowd(area, "count = 60;goal = 'east';" + keys)
        .load();
  };
  const std::string west = box(0, 0, 8, 10);
  const std::vector scenes{
      scene(west, "rate = 4"),   scene(west, "rate = 1"), scene(west, "rate = 4;start = 30"),
      scene(west, "start = 30"), scene(west, ""),         scene("POINT (2 5)", "")};
  const ScratchFile file("edited.checkpoint");
  for (const Scene& from : scenes) {
    for (const Scene& to : scenes) {
      Simulation run(from, on(Backend::cpu));
      for (int twice = 0; twice < 2; ++twice) {
        run.advance(60);
        run.save(file);
        run = Simulation::resume(to, file, on(Backend::cpu));
        EXPECT_GE(run.counts().waiting, 0);
      }
      run.advance(1'000'000);
      const Counts counts = run.counts();
      EXPECT_EQ(std::tie(counts.spawned, counts.exited, counts.waiting), std::tuple(60, 60, 0));
    }
  }
}

TEST(Checkpoint, PeopleKeepTheStopThatTheyHeadForWhenOthersAreEdited) {
  const auto scene = [](const std::string& via) {
    return Script(box(0, 0, 40, 20), "duration = 60")
        .goal("west", "POINT (2 10)")
        .goal("north", "POINT (10 19)")
        .goal("south", "POINT (10 1)")
        .goal("exit", box(39, 0, 40, 20))
        .crowd("POINT (10 10)", "count = 1;speed = 1;goal = 'exit';via = " + via)
        .load();
  };
  for (const char* via : {"['west', 'north']", "['north', 'south']"}) {
    Simulation resumed = resumed_in(scene("['north']"), scene(via), 50).second;
    resumed.advance(50);
    EXPECT_GT(resumed.frame().people.at(0).vy, 0.9) << via;
  }
}

TEST(Checkpoint, UnderAnotherBakeWanderersKeepTheirCorners) {
  const Scene other = town("duration = 60").crowd("", "count = 60;wander = true").load();
  bake::Baked reversed = *api::BakedScene::of(other);
  engine::DeviceEngine run(*api::BakedScene::of(other), kernels::make_cpu_device(1, ""));
  for (int step = 0; step < 900; ++step) run.queue_step();
  const ScratchFile file("corners.checkpoint");
  engine::CheckpointWriter writer(file);
  run.save(writer);
  writer.publish();

  bake::Streets& streets = reversed.streets;
  const int last = static_cast<int>(streets.corners.size()) - 1;
  std::ranges::reverse(streets.corners);
  for (kernels::StreetLink& link : streets.links) link.to = last - link.to;
  engine::DeviceEngine resumed(reversed, kernels::make_cpu_device(1, ""));
  resumed.restore(engine::CheckpointReader(file));
  const std::vector<int> ids = engine::ids_of(run.progress());
  const auto before = run.features(ids).walks;
  const auto after = resumed.features(ids).walks;
  for (std::size_t k = 0; k < ids.size(); ++k) {
    EXPECT_EQ(std::pair(after[k].goal, after[k].link),
              std::pair(last - before[k].goal, before[k].link));
  }
  EXPECT_GT(std::ranges::count_if(after, [](const kernels::Walk& walk) { return walk.link >= 0; }),
            30);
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

TEST(Checkpoint, TheSamplesOfFormat2HoldWhatThoseOfFormat1Do) {
  for (const std::string name : {"yard", "cafe"}) {
    const auto hash_from = [&](const char* ending) {
      return Simulation::resume(sample_scene(name), sample(name + ending), on(Backend::cpu))
          .state_hash();
    };
    EXPECT_EQ(hash_from("-2.checkpoint"), hash_from("-1.checkpoint")) << name;
  }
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
void fuzz(const std::string& name, std::uint32_t format) {
  const Scene scene = sample_scene(name);
  FileKind kind = engine::checkpoint_file;
  kind.version = format;
  const RecordReader reader(sample(name + "-" + std::to_string(format) + ".checkpoint"), kind);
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
  for (const std::uint32_t format : {1, 2}) {
    fuzz("yard", format);
    fuzz("cafe", format);
  }
}

}  // namespace
}  // namespace throng::test
