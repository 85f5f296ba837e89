#include <fmt/core.h>
#include <gmock/gmock.h>
#include <unistd.h>

#include <cmath>

#include "support.hpp"
#include "throng/error.hpp"

namespace throng::test {
namespace {

using testing::HasSubstr;

Person person_with(const Frame& frame, int id) {
  const auto found = std::ranges::find(frame.people, id, &Person::id);
  if (found == frame.people.end()) throw std::out_of_range("absent");
  return *found;
}

TEST(Guides, ACrowdOfAnyModelTakesTheDetourOfItsGuideAndThenGoesToItsGoal) {
  for (const std::string model : {"natural", "hidac", "aggregate", "orca", "biocrowds", "city"}) {
    for (const bool guided : {true, false}) {
      Simulation run(
          Script(box(0, 0, 40, 24), "duration = 120")
              .goal("exit", box(39, 0, 40, 6))
              .add("[[guide]];name = 'arch';path = [[6, 3], [20, 22], [34, 3]];width = 3")
              .crowd(box(0, 0, 5, 6),
                     fmt::format("count = 30;goal = 'exit';{}", guided ? "guide = 'arch'" : ""))
              .load({model, {}, {}}),
          on(Backend::cpu));
      play(run, [&](const Frame&, const Frame& frame) {
        for (const Person& p : frame.people) {
          ASSERT_TRUE(std::abs(p.x - 20) > 1 || (p.y > 14) == guided) << model << ' ' << p.y;
        }
      });
      EXPECT_EQ(run.counts().exited, 30) << model;
    }
  }
}

TEST(Formations, RanksStayStraightRoundACornerAndHaltInTheirSlots) {
  for (const std::string model : {"natural", "hidac", "orca", "aggregate"}) {
    Simulation run(
        Script(box(0, 0, 50, 50), "duration = 80")
            .add("[[guide]];name = 'route';path = [[2, 10], [35, 10], [35, 45]];rounding = 10")
            .crowd("", "count = 30;guide = 'route';speed = 1.2;formation = {columns = 5}")
            .load({model, {}, {}}),
        on(Backend::cpu));
    double worst = 0;
    play(run, [&](const Frame&, const Frame& frame) {
      ASSERT_EQ(frame.people.size(), 30U);
      for (std::size_t k = 0; k < 30; ++k) {
        const Person& left = frame.people[k / 5 * 5];
        const Person& right = frame.people[k / 5 * 5 + 4];
        const double share = static_cast<double>(k % 5) / 4;
        const Person slot{.x = std::lerp(left.x, right.x, share),
                          .y = std::lerp(left.y, right.y, share)};
        worst =
            std::max({worst, distance(frame.people[k], slot), std::abs(distance(left, right) - 4)});
      }
    });
    EXPECT_LT(worst, 0.3) << model;
    for (const Person& p : run.frame().people) {
      const int row = p.id / 5;
      EXPECT_NEAR(p.x, 33 + p.id % 5, 0.25) << model;
      EXPECT_NEAR(p.y, 45 - 1.2 * row, 0.3) << model;
      EXPECT_GT(p.facing_y, 0.9) << model;
    }
  }
}

TEST(Formations, FallOutAndLeaveByAGoalArea) {
  const Scene scene = Script(box(0, 0, 50, 12), "duration = 120")
                          .add("[[guide]];name = 'g';path = [[2, 6], [30, 6]]")
                          .crowd("", "count = 16;guide = 'g';formation.columns = 4;goal_area = '" +
                                         box(40, 0, 50, 12) + "'")
                          .load();
  EXPECT_EQ(finish(scene).counts().exited, 16);
}

TEST(Guides, ThoseWhoseLaneMeetsAWallFindTheDoorThatTheGuideGoesThrough) {
  for (const std::string model : {"natural", "hidac", "aggregate", "orca", "biocrowds", "city"}) {
    for (const std::string& start :
         {"area = '" + box(1, 1, 5, 9) + "'", std::string("formation.columns = 6")}) {
      const Scene scene = Script(room_with_door(12, 1.5), "duration = 120")
                              .add("[[guide]];name = 'g';path = [[3, 6], [17, 6]]")
                              .crowd("", "count = 30;guide = 'g';arrive = 'leave';" + start)
                              .load({model, {}, {}});
      EXPECT_EQ(finish(scene).counts().exited, 30) << model << ' ' << start;
    }
  }
}

TEST(Zones, PeopleGoRoundDearGroundAndOutOfTheirWayForCheapGround) {
  const auto y_halfway = [](const std::string& zone) {
    Simulation run(Script(box(0, 0, 40, 20))
                       .goal("exit", box(39, 9, 40, 11))
                       .add(zone)
                       .people("x,y\n1,10\n", "goal = 'exit'")
                       .load(),
                   on(Backend::cpu));
    while (run.frame().people.at(0).x < 20) run.advance();
    return run.frame().people.at(0).y;
  };
  EXPECT_NEAR(y_halfway(""), 10, 0.5);
  EXPECT_LT(y_halfway("[[zone]];cost = 4;area = '" + box(15, 6, 25, 20) + "'"), 6.3);
  EXPECT_GT(y_halfway("[[zone]];cost = 0.4;area = '" + box(2, 15, 38, 17) + "'"), 14.7);
}

TEST(Direction, WhatCannotBeFollowedIsRefusedWithItsPlace) {
  const auto hall = [] {
    return Script("POLYGON (" + ring(0, 0, 30, 30) + ", " + ring(10, 10, 12, 12) + ")");
  };
  const std::string guide = "[[guide]];name = 'a';path = [[2, 4], [20, 4], [20, 25]];rounding = 1";
  EXPECT_THAT(hall().add("[[guide]];name = 'a';path = [[2, 11], [20, 11]]").refusal(),
              HasSubstr("leaves the walkable area at (10"));
  EXPECT_THAT(hall().add(guide).crowd("", "count = 6;guide = 'b'").refusal(), HasSubstr("\"b\""));
  EXPECT_THAT(hall().add(guide).crowd("", "count = 6;guide = 'a';formation.columns = 6").refusal(),
              HasSubstr("bends too tightly"));
  EXPECT_THAT(
      hall().add(guide).crowd("", "count = 600;guide = 'a';formation.columns = 1").refusal(),
      HasSubstr("m deep"));
  EXPECT_THAT(hall().add("[[zone]];cost = 0;area = '" + box(1, 1, 2, 2) + "'").refusal(),
              HasSubstr("from 0.2 to 10"));
}

Scene hall_with_reserve() {
  return Script(box(0, 0, 20, 10), "duration = 60")
      .goal("exit", box(19, 0, 20, 10))
      .crowd("", "name = 'extras';reserve = 2;goal = 'exit';speed = 1.3")
      .load();
}

TEST(Commands, SomeoneWhoIsAddedAndSteeredObeysUntilAWallAndResumesTheirRouteOnRelease) {
  for (const Backend backend : {Backend::cpu, Backend::reference}) {
    Simulation run(hall_with_reserve(), on(backend));
    run.advance(5);
    EXPECT_FALSE(run.finished());
    const int id = run.add("extras", {{5, 2}}).at(0);
    run.steer({{id, 0, 2}});
    run.advance(50);
    EXPECT_NEAR(person_with(run.frame(), id).vy, 2, 0.05);
    run.advance(200);
    EXPECT_NEAR(person_with(run.frame(), id).y, 9.8, 0.2);
    run.release({id});
    run.advance(60);
    EXPECT_NEAR(person_with(run.frame(), id).vx, 1.3, 0.05);
  }
}

TEST(Commands, ARefusedCallChangesNothing) {
  Simulation run(hall_with_reserve(), on(Backend::cpu));
  EXPECT_THROW(run.add("extras", {{5, 2}, {50, 2}}), InputError);
  EXPECT_THROW(run.add("extras", {{5, 2}, {5, NAN}}), InputError);
  EXPECT_THROW(run.add("extras", {{5, 2}, {6, 2}, {7, 2}}), InputError);
  EXPECT_THROW(run.add("nobody", {{5, 2}}), InputError);
  EXPECT_THROW(run.steer({{0, -1, 0}, {2, 1, 0}}), InputError);
  EXPECT_THROW(run.steer({{0, -1, 0}, {1, 11, 0}}), InputError);
  EXPECT_EQ(run.add("extras", {{5, 2}, {5, 4}}), (std::vector{0, 1}));
  run.advance(10'000);
  EXPECT_EQ(run.counts().exited, 2);
}

TEST(Commands, ThoseWhoAreAddedCountAsWaitingUntilTheyEnter) {
  Simulation run(
      Script(box(0, 0, 30, 10)).crowd("", "name = 'a';reserve = 12;heading = [1, 0]").load(),
      on(Backend::cpu));
  for (int calls = 1; calls <= 6; ++calls) {
    run.add("a", {{1, 5}, {1, 5}});
    run.advance();
    EXPECT_EQ(run.counts().waiting, 1);
    run.advance(50);
    EXPECT_EQ(run.counts().waiting, 0);
    EXPECT_EQ(run.counts().spawned, 2 * calls);
  }
}

TEST(Commands, AResumedRunRemembersWhoWasAddedAndSteered) {
  const auto file = std::filesystem::temp_directory_path() / fmt::format("commands-{}", getpid());
  const Scene scene = directed_scene().load();
  for (const Backend backend : {Backend::cpu, Backend::reference}) {
    Simulation run(scene, on(backend));
    run.steer({{run.add("extras", {{10, 6}, {10, 6}})[0], 0, 0}, {9, 1, 0}});
    run.advance(9);
    run.release({9});
    run.save(file);
    Simulation resumed = Simulation::resume(scene, file, on(backend));
    for (Simulation* each : {&run, &resumed}) {
      each->add("extras", {{4, 8}});
      each->advance(100);
    }
    EXPECT_EQ(resumed.state_hash(), run.state_hash());
  }
  std::filesystem::remove(file);
}

}  // namespace
}  // namespace throng::test
