#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

#include "support.hpp"

namespace throng::test {
namespace {

using testing::HasSubstr;

/// The positions of person 0 at every step.
std::vector<Person> path_in(const Script& script) {
  Simulation run(script.load(), on(Backend::cpu));
  std::vector<Person> path;
  play(run, [&](const Frame& before, const Frame&) { path.push_back(before.people.at(0)); });
  EXPECT_EQ(run.counts().exited, 1);
  return path;
}

double length_of(const std::vector<Person>& path) {
  double length = 0;
  for (std::size_t k = 1; k < path.size(); ++k) {
    length += distance(path[k - 1], path[k]);
  }
  return length;
}

double nearest_to(const std::vector<Person>& path, double x, double y) {
  double nearest = 1e9;
  for (const Person& person : path) {
    nearest = std::min(nearest, std::hypot(person.x - x, person.y - y));
  }
  return nearest;
}

TEST(Routes, AreStraightInTheOpenAtEveryAngle) {
  for (const double angle : {0.0, 0.2, 0.39, 0.6, 0.785, 2.0, 4.1}) {
    const auto path =
        path_in(Script(box(-25, -25, 25, 25))
                    .goal("tree", "POINT (0.3 0.4)")
                    .people(fmt::format("x,y\n{:.4f},{:.4f}\n", 0.3 + 20 * std::cos(angle),
                                        0.4 + 20 * std::sin(angle)),
                            "goal = 'tree'"));
    EXPECT_NEAR(length_of(path), 19.75, 0.2) << angle;
  }
}

TEST(Routes, ASlitIsADoorOnlyForThoseWhoFit) {
  const auto length_for = [](double radius) {
    const std::string world = fmt::format("POLYGON ({}, {}, {})", ring(0, 0, 10, 12),
                                          ring(5, 0.05, 5.05, 1.85), ring(5, 2.15, 5.05, 10));
    return length_of(
        path_in(Script(world)
                    .goal("end", "POINT (9 2)")
                    .people("x,y\n1,2\n", fmt::format("goal = 'end';radius = {}", radius))));
  };
  EXPECT_NEAR(length_for(0.14), 7.8, 0.2);
  EXPECT_NEAR(length_for(0.2), 18.6, 0.7);
}

TEST(Routes, FindAnAisleBarelyWiderThanTheBodyAtAnyAngle) {
  for (int trial = 0; trial < 24; ++trial) {
    const double rise = 0.37 * trial;
    const double half = 0.21 * std::hypot(6, rise) / 6;
    const std::string world = fmt::format(
        "POLYGON ((0 0, 3 0, 3 {0}, 9 {1}, 9 0, 12 0, 12 12, 9 12, 9 {2}, 3 {3}, 3 12, 0 12, 0 0))",
        1.5 - half, 1.5 + rise - half, 1.5 + rise + half, 1.5 + half);
    const Script script = Script(world, "duration = 90")
                              .goal("end", box(11, 0, 12, 12))
                              .crowd(box(0, 0, 3, 12), "count = 12;goal = 'end'");
    EXPECT_EQ(finish(script.load()).counts().exited, 12) << rise;
  }
}

TEST(Routes, LeadToTheGoalThatIsNearestOnFoot) {
  const auto path =
      path_in(Script("POLYGON (" + ring(0, 0, 20, 20) + ", " + ring(3, 1, 3.1, 19) + ")")
                  .goal("behind", box(1, 9, 2, 11))
                  .goal("ahead", box(14, 9, 15, 11))
                  .people("x,y\n4,10\n", "goal = ['behind', 'ahead']"));
  EXPECT_NEAR(path.back().x, 14, 0.15);
}

TEST(Routes, PassWaypointsInOrder) {
  const auto path = path_in(Script(box(0, 0, 20, 20))
                                .goal("far", "POINT (18 18)")
                                .goal("near", box(1, 10, 3, 12))
                                .goal("exit", box(19, 0, 20, 2))
                                .people("x,y\n2,2\n", "goal = 'exit';via = ['far', 'near']"));
  const auto turn =
      std::find_if(path.begin(), path.end(), [](const Person& p) { return p.x > 16; });
  EXPECT_GT(nearest_to({path.begin(), turn}, 2, 11), 4);
  EXPECT_LT(nearest_to(path, 18, 18), 1.05);
  EXPECT_LT(nearest_to({turn, path.end()}, 3, 12), 0.3);
}

TEST(Routes, GoalsOnWallsAndInCornersAreReached) {
  for (const std::string& goal :
       {box(9.98, 2, 10, 4), std::string("POINT (10 3)"), std::string("POINT (10 6)"),
        box(9.95, 5.95, 10, 6), box(8, 3, 8.01, 3.01)}) {
    const Script script = Script(box(0, 0, 10, 6), "duration = 60")
                              .goal("end", goal)
                              .crowd(box(0, 0, 3, 6), "count = 20;goal = 'end'");
    EXPECT_EQ(finish(script.load()).counts().exited, 20) << goal;
  }
}

TEST(Routes, AGoalIsReachedAtEveryDepthAndRadius) {
  for (const double radius : {0.1, 0.2, 0.23, 0.25, 0.3, 0.5}) {
    std::vector<std::string> goals{"POINT (6 2)", "POINT (5.9 1.13)", "POINT (5.95 3.9)"};
    for (int millimetres = -50; millimetres <= 0; millimetres += 3) {
      goals.push_back(box(6 - radius - millimetres / 1000.0, 0, 6, 4));
    }
    for (const std::string& goal : goals) {
      const Script script =
          Script(box(0, 0, 6, 4), "duration = 14")
              .goal("end", goal)
              .crowd(box(0, 0, 3, 4), fmt::format("count = 3;goal = 'end';radius = {}", radius));
      EXPECT_EQ(finish(script.load()).counts().exited, 3) << radius << ' ' << goal;
    }
  }
}

TEST(Routes, AShallowPartOfAGoalCountsBesideADeepOne) {
  const auto path = path_in(Script(box(0, 0, 40, 6))
                                .goal("doors", "MULTIPOLYGON ((" + ring(0, 2, 0.1, 4) + "), (" +
                                                   ring(39, 2, 40, 4) + "))")
                                .people("x,y\n3,3\n", "goal = 'doors'"));
  EXPECT_LT(length_of(path), 3);
}

TEST(Routes, NobodyArrivesThroughAWall) {
  const auto path =
      path_in(Script("POLYGON (" + ring(0, 0, 10, 10) + ", " + ring(5, 0.01, 5.01, 9) + ")")
                  .goal("end", "POINT (5.02 1)")
                  .people("x,y\n4.8,1\n", "goal = 'end'"));
  EXPECT_GT(length_of(path), 15);
}

TEST(Routes, RowsReachGoalsOfTheirOwnRoundObstacles) {
  const auto path = path_in(Script("POLYGON (" + ring(0, 0, 10, 10) + ", " + ring(4, 2, 6, 8) + ")")
                                .people("x,y,goal_x,goal_y\n1,5,9,5.5\n"));
  EXPECT_LT(nearest_to(path, 9, 5.5), 0.3);
}

TEST(Routes, ACrowdThatAvoidsJamsSwingsWideOfACorner) {
  const auto mean_berth = [](const std::string& avoid_jams) {
    const Script script =
        Script("POLYGON ((0 0, 30 0, 30 30, 24 30, 24 6, 0 6, 0 0))", "duration = 60")
            .add("[routing];avoid_jams = " + avoid_jams)
            .goal("end", box(24, 29, 30, 30))
            .crowd(box(0, 0, 3, 6), "rate = 8;goal = 'end'");
    Simulation run(script.load(), on(Backend::cpu));
    double berths = 0;
    double all = 0;
    play(run, [&](const Frame& before, const Frame& after) {
      for_each_move(before, after, [&](const Person& from, const Person& to) {
        if (from.x + from.y < 30 && to.x + to.y >= 30) {
          berths += std::hypot(to.x - 24, to.y - 6);
          all += 1;
        }
      });
    });
    return berths / all;
  };
  EXPECT_GT(mean_berth("true"), 1.5 * mean_berth("false"));
}

TEST(Routes, AnUnreachableGoalIsRefusedWithItsLine) {
  const std::string world = room_with_door(10, 0.3);
  EXPECT_THAT(
      Script(world)
          .goal("exit", box(14, 0, 15, 10))
          .crowd(box(0, 0, 9, 10), "count = 5;goal = 'exit'")
          .refusal(),
      AllOf(HasSubstr("scene.toml:12: goal \"exit\" is unreachable"), HasSubstr("0.4 m wide")));
  EXPECT_THAT(Script(world)
                  .goal("exit", box(14, 0, 15, 10))
                  .people("x,y\n12,5\n3,4\n", "goal = 'exit'")
                  .refusal(),
              HasSubstr("people1.csv:3: goal \"exit\" is unreachable from (3, 4)"));
  EXPECT_THAT(Script(world)
                  .goal("exit", box(0, 0, 1, 1))
                  .goal("kiosk", "POINT (13 5)")
                  .crowd(box(0, 0, 9, 10), "rate = 1;goal = 'exit';via = ['kiosk']")
                  .refusal(),
              HasSubstr("goal \"kiosk\" is unreachable"));
  EXPECT_THAT(Script(room_with_door(10, 0.3, 3))
                  .goal("vent", "POINT (11.5 5)")
                  .crowd("", "count = 5;goal = 'vent'")
                  .refusal(),
              HasSubstr("scene.toml:7: goal \"vent\" is unreachable: no body"));
}

TEST(Routes, TooManyGraphsAreRefused) {
  Script script("MULTIPOLYGON ((" + ring(0, 0, 10, 10) + "), (" + ring(4980, 4980, 4990, 4990) +
                "))");
  script.goal("exit", box(0, 0, 1, 1));
  for (int crowd = 0; crowd < 10; ++crowd) {
    script.crowd(box(2, 2, 9, 9), fmt::format("count = 1;goal = 'exit';radius = 0.10{}", crowd));
  }
  EXPECT_THAT(script.refusal(), HasSubstr("million nodes, and the limit is 40 million"));
}

TEST(Routes, NobodyStartsWhereTheGoalCannotBeReachedAndAWarningSaysSo) {
  const Scene scene = Script(room_with_door(10, 0.3))
                          .goal("exit", box(14, 0, 15, 10))
                          .crowd("", "count = 40;goal = 'exit'")
                          .load();
  EXPECT_THAT(scene.info().warnings, ElementsAre(HasSubstr("unreachable from about 6")));
  EXPECT_EQ(finish(scene).counts().exited, 40);
}

}  // namespace
}  // namespace throng::test
