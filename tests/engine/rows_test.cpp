// Memory follows those who are present, and no result depends on it.

#include <gtest/gtest.h>

#include <map>

#include "api/baked_scene.hpp"
#include "engine/device_engine.hpp"
#include "kernels/cpu/cpu_device.hpp"
#include "support.hpp"
#include "verify/verify.hpp"

namespace throng::test {
namespace {

/// Reuses a row as soon as it can, and resizes all the time.
constexpr engine::Slack tight{2, 1};

engine::DeviceEngine start(const bake::Baked& scene, engine::Slack slack) {
  return {scene, kernels::make_cpu_device(2, ""), true, slack};
}

TEST(Rows, ReusingThemChangesNoResult) {
  const auto scene = api::BakedScene::of(stream_scene("duration = 150").load());
  engine::DeviceEngine roomy = start(*scene, {64, 100'000});
  engine::DeviceEngine thrifty = start(*scene, tight);
  int most_rows = 0;
  for (int step = 0; step < scene->steps; ++step) {
    for (engine::DeviceEngine* run : {&roomy, &thrifty}) {
      if (step % 50 == 7) {
        const int id = run->add(*scene->people.reserves.begin(), {-6, 0}, step);
        // One who is about to enter, and one who is not due for long.
        run->command({{id, {kernels::Command::steered, {1, 0}, 2}},
                      {step / 25 + 9, {kernels::Command::released, {0, 0}, 1.5F}}});
      }
      run->queue_step();
    }
    most_rows = std::max(most_rows, thrifty.rows());
    if (step % 250 == 0) {
      ASSERT_EQ(thrifty.state_hash(), roomy.state_hash()) << step;
    }
  }
  EXPECT_EQ(thrifty.state_hash(), roomy.state_hash());
  EXPECT_EQ(roomy.rows(), scene->info.people);
  EXPECT_GT(thrifty.counters().spawned, 2 * most_rows);
}

TEST(Rows, TheReferenceAgreesWhileTheyAreReused) {
  const auto scene = api::BakedScene::of(stream_scene("duration = 40").load());
  engine::DeviceEngine cpu = start(*scene, tight);
  const Verdict verdict = verification::verify_engines(*scene, cpu, nullptr, {});
  const Difference found = verdict.difference.value_or(Difference{});
  EXPECT_FALSE(verdict.difference) << found.step << found.stage << found.subject << found.quantity;
  EXPECT_GT(cpu.counters().spawned, cpu.rows());
}

Script corridor(const std::string& seconds, const std::string& area, const std::string& keys) {
  return Script(box(0, 0, 4, 20), "time_step = 0.1;duration = " + seconds)
      .goal("east", box(3, 0, 4, 20))
      .crowd(area, "goal = 'east';" + keys);
}

TEST(Rows, ASteadyStreamTakesTheSameMemoryOverAnHourAsOverThreeMinutes) {
  for (const auto& [area, keys] :
       {std::pair<std::string, std::string>{box(0, 0, 2, 20), "rate = 8"},
        {box(0, 0, 2, 20), "rate = 8;groups = true;personality.like = 'calm'"},
        // Most of these wait.
        {"POINT (1 10)", "rate = 8"}}) {
    const auto bytes = [&, from = area, with = keys](const char* seconds) {
      const Simulation run = finish(corridor(seconds, from, with).load());
      EXPECT_GT(run.counts().exited, std::stoi(seconds) / 2);
      return static_cast<double>(run.bytes_allocated());
    };
    EXPECT_NEAR(bytes("3600") / bytes("180"), 1, 0.02) << keys;
  }
}

TEST(Rows, TheBakeOfAStreamOrAReserveHasNothingForEachPerson) {
  const auto scene = api::BakedScene::of(corridor("86400", box(0, 0, 2, 20), "rate = 50")
                                             .crowd("", "reserve = 1000000;goal = 'east'")
                                             .load());
  EXPECT_EQ(scene->info.people, 5'320'000);
  EXPECT_LT(scene->people.entrances.size() + scene->people.bookings.size(), 100U);
  EXPECT_LT(start(*scene, {}).bytes_allocated(), 1'000'000);
}

TEST(Rows, ACrowdThatLeavesGivesItsMemoryBack) {
  Simulation run(Script(box(0, 0, 8, 1000), "time_step = 0.1;duration = 60")
                     .goal("east", box(6, 0, 8, 1000))
                     .crowd(box(0, 0, 5, 1000), "count = 8000;goal = 'east'")
                     .crowd(box(0, 0, 5, 5), "count = 1;heading = [-1, 0]")
                     .load(),
                 on(Backend::cpu));
  const std::int64_t before = run.bytes_allocated();
  run.advance(600);
  EXPECT_EQ(run.counts().present, 1);
  EXPECT_LT(run.bytes_allocated(), before - 6000 * 4 * kernels::shared_words);
}

TEST(Rows, EveryoneKeepsTheirsUntilTheyLeave) {
  Simulation run(corridor("400", box(0, 0, 2, 20), "rate = 8").load(), on(Backend::cpu));
  std::map<int, std::size_t> row_of;
  while (!run.finished()) {
    run.advance(7);
    std::vector<Instance> instances(static_cast<std::size_t>(run.rows()));
    std::vector<std::int32_t> ids(instances.size());
    run.write_rows(instances.data(), ids.data());
    const Frame frame = run.frame();
    ASSERT_EQ(std::ssize(ids) - std::ranges::count(ids, -1), std::ssize(frame.people));
    for (const Person& person : frame.people) {
      const auto row = static_cast<std::size_t>(std::ranges::find(ids, person.id) - ids.begin());
      ASSERT_EQ(row_of.try_emplace(person.id, row).first->second, row);
      ASSERT_EQ(instances.at(row).gait_phase, person.gait_phase);
    }
  }
  EXPECT_GT(std::ssize(row_of), 2 * run.rows());
}

TEST(Rows, EventsAndExposuresOutliveThem) {
  const Scene scene = corridor("400", box(0, 0, 2, 20), "rate = 8;carriers = 0.1")
                          .add("[contagion];dose = 1000")
                          .load();
  Simulation run(scene, on(Backend::cpu));
  run.keep_events();
  run.advance(1'000'000);
  ASSERT_GT(run.counts().exited, 2 * run.rows());
  EXPECT_EQ(std::ssize(only(Event::Kind::exited, run.take_events())), run.counts().exited);
  const std::vector<Exposure> exposures = run.exposures();
  EXPECT_GT(std::count_if(exposures.begin(), exposures.begin() + 500,
                          [](const Exposure& one) { return one.seconds > 0; }),
            50);
}

}  // namespace
}  // namespace throng::test
