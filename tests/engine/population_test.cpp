// Entering, settling and getting stuck.

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

#include "bake/baked.hpp"
#include "kernels/cpu/cpu_device.hpp"
#include "scene/read.hpp"
#include "support.hpp"
#include "verify/verify.hpp"

namespace throng::test {
namespace {

using testing::HasSubstr;

Frame first_frame(const Script& script) {
  return Simulation(script.load(), on(Backend::cpu)).frame();
}

TEST(Placement, CrowdsThatShareGroundNeverOverlapHoweverDense) {
  for (const int count : {50, 170, 300}) {
    const std::string crowd = fmt::format("count = {};heading = [1, 0]", count);
    const Frame frame = first_frame(Script(box(0, 0, 10, 10)).crowd("", crowd).crowd("", crowd));
    EXPECT_EQ(std::ssize(frame.people), 2 * count);
    EXPECT_GE(closest_pair(frame), 0.39999);
  }
}

TEST(Placement, MorePeopleThanFitAreRefused) {
  for (const int count : {700, 5000}) {
    EXPECT_THAT(
        Script(box(0, 0, 10, 10))
            .crowd("", fmt::format("count = {};heading = [1, 0]", count))
            .refusal(),
        HasSubstr(fmt::format("scene.toml:6: {} people of radius 0.2 m do not fit", count)));
  }
}

TEST(Placement, SomeoneOnOrNearAWallIsMovedClear) {
  const Frame frame = first_frame(
      Script(box(0, 0, 10, 10)).people("x,y\n0.05,5\n5,0\n10,10\n3,3\n", "heading = [1, 0]"));
  const std::array<Person, 4> expected{{{0, 0.2, 5}, {1, 5, 0.2}, {2, 9.8, 9.8}, {3, 3, 3}}};
  for (const Person& person : expected) {
    EXPECT_LT(distance(frame.people.at(static_cast<std::size_t>(person.id)), person), 1e-3);
  }
}

TEST(Placement, SpeedsFollowTheirDistribution) {
  std::string csv = "x,y\n";
  for (int row = 0; row < 2000; ++row) {
    csv += fmt::format("1,{}\n", 2 * row + 1);
  }
  const Frame frame = finish(Script(box(0, 0, 20, 4000), "duration = 5")
                                 .people(csv, "heading = [1, 0];speed = {mean = 1.2, sd = 0.2}")
                                 .load())
                          .frame();
  double sum = 0;
  double squares = 0;
  for (const Person& person : frame.people) {
    EXPECT_NEAR(person.vx, 1.2, 0.501);
    sum += person.vx;
    squares += (person.vx - 1.2) * (person.vx - 1.2);
  }
  EXPECT_NEAR(sum / 2000, 1.2, 0.015);
  EXPECT_NEAR(std::sqrt(squares / 2000), 0.191, 0.01);  // The tails are cut off.
}

TEST(Sources, KeepTheirRateWhileThereIsRoom) {
  const Counts counts = finish(Script(box(0, 0, 30, 10), "duration = 20")
                                   .goal("exit", box(29, 0, 30, 10))
                                   .crowd(box(0, 0, 3, 10), "rate = 4;goal = 'exit'")
                                   .load())
                            .counts();
  EXPECT_EQ(counts.spawned, 80);
  EXPECT_EQ(counts.waiting, 0);
}

TEST(Sources, QueueTheirSurplusAndLoseNobody) {
  const Scene scene = Script(box(0, 0, 10, 2))
                          .goal("exit", box(9, 0, 10, 2))
                          .crowd(box(0, 0, 1, 2), "rate = 100;count = 200;goal = 'exit'")
                          .load();
  Simulation run(scene, on(Backend::cpu));
  run.advance(100);
  EXPECT_GT(run.counts().waiting, 150);
  EXPECT_EQ(run.counts().spawned + run.counts().waiting, 200);
  Inspector(scene).supervise(run);
  EXPECT_EQ(run.counts().exited, 200);
  EXPECT_EQ(run.counts().waiting, 0);
}

TEST(Sources, RowsEnterOnTimeAndAnEmptyWorldWaitsForThem) {
  const Scene scene = Script(box(0, 0, 10, 4))
                          .goal("exit", box(9, 0, 10, 4))
                          .people("x,y,time\n1,1,20\n1,1.41,20\n8,3,0\n", "goal = 'exit'")
                          .load();
  Simulation run(scene, on(Backend::cpu));
  run.advance(500);
  EXPECT_EQ(run.counts().present, 0);
  EXPECT_EQ(run.counts().waiting, 0);
  run.advance();
  EXPECT_EQ(run.counts().present, 2);
}

TEST(Sources, LatecomersWhosePlacesAreTakenForGoodFindOthers) {
  const Script script = Script(box(0, 0, 12, 12), "duration = 45")
                            .goal("hall", box(0, 0, 12, 12), "arrive = 'stay'")
                            .crowd("", "count = 100;goal = 'hall'")
                            .crowd("", "count = 40;goal = 'hall';start = 40");
  EXPECT_EQ(finish(script.load()).counts().spawned, 140);
}

TEST(Sources, PeopleWhoStartAtOnePointEnterInTurn) {
  const Scene scene = Script(box(0, 0, 10, 10))
                          .goal("exit", box(9, 0, 10, 10))
                          .crowd("POINT (2 5)", "count = 30;goal = 'exit'")
                          .load();
  Simulation run(scene, on(Backend::cpu));
  EXPECT_EQ(run.counts().present, 1);
  EXPECT_EQ(run.counts().waiting, 29);
  play(run, [](const Frame&, const Frame& now) { ASSERT_GT(closest_pair(now), 0.33); });
  EXPECT_EQ(run.counts().exited, 30);
}

TEST(Sources, PeopleForcedOntoOnePointSeparate) {
  const std::string text = "format = 1\nduration = 6\n[world]\nwalkable = '" + box(0, 0, 20, 20) +
                           "'\n[[crowd]]\ncount = 20\nheading = [1, 0]\nspeed = 0.05\n";
  bake::Baked scene = bake::bake(scene::parse_scene(text, "pile.toml", {}));
  for (bake::Starter& starter : scene.people.starters) {
    starter.place = {0, 0};
  }
  engine::DeviceEngine engine(scene, kernels::make_cpu_device(1, ""));
  EXPECT_FALSE(verification::verify_engines(scene, engine, nullptr, {}).difference);
  EXPECT_GT(closest_pair({0, engine.people()}), 0.38);
}

/// Runs until everyone must have settled, and returns where they stand.
Frame settled(const Script& script, int people) {
  Simulation run(script.load(), on(Backend::cpu));
  run.advance(3500);
  Frame before = run.frame();
  run.advance(1000);
  EXPECT_EQ(run.counts().settled, people);
  EXPECT_TRUE(run.stuck().empty());
  for_each_move(before, run.frame(), [](const Person& from, const Person& to) {
    EXPECT_LT(distance(from, to), 0.02);
    EXPECT_EQ(from.facing_x, to.facing_x);
  });
  EXPECT_GT(closest_pair(before), 0.38);
  return before;
}

TEST(Arrival, PeopleWhoShareAPointComeToRestRoundIt) {
  const Script script = Script(box(0, 0, 30, 30))
                            .goal("tree", "POINT (20 20)", "arrive = 'stay'")
                            .crowd(box(0, 0, 12, 12), "count = 200;goal = 'tree'");
  for (const Person& person : settled(script, 200).people) {
    EXPECT_LT(std::hypot(person.x - 20, person.y - 20), 7.5);
  }
}

TEST(Arrival, PeopleSpreadOverAnAreaWhereTheyStay) {
  const Script script = Script(box(0, 0, 30, 12))
                            .goal("lawn", box(18, 1, 28, 11), "arrive = 'stay'")
                            .crowd(box(0, 0, 10, 12), "count = 120;goal = 'lawn'");
  int far_half = 0;
  for (const Person& person : settled(script, 120).people) {
    EXPECT_GT(person.x, 17.3);  // A latecomer settles at most one place outside.
    far_half += person.x > 23 ? 1 : 0;
  }
  EXPECT_NEAR(far_half, 60, 20);
}

TEST(Arrival, AGoalOfTooManyPartsToSpreadOverIsRefused) {
  std::string seats;
  for (int seat = 0; seat < 300; ++seat) {
    seats += fmt::format("{}({})", seat == 0 ? "" : ", ", ring(seat, 0, seat + 0.5, 1));
  }
  EXPECT_THAT(Script(box(0, 0, 300, 3))
                  .goal("seats", "MULTIPOLYGON (" + seats + ")", "arrive = 'stay'")
                  .crowd("", "count = 5;goal = 'seats'")
                  .refusal(),
              HasSubstr("scene.toml:7: goal \"seats\" has 300 parts"));
}

}  // namespace
}  // namespace throng::test
