// What every model must do, alone and beside the others.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "support.hpp"

namespace throng::test {
namespace {

class Model : public testing::TestWithParam<std::string> {
 protected:
  static Script script(const std::string& walkable, double duration) {
    return Script(walkable, fmt::format("duration = {};model = '{}'", duration, GetParam()));
  }
};

INSTANTIATE_TEST_SUITE_P(Each, Model,
                         testing::Values("natural", "hidac", "aggregate", "orca", "biocrowds",
                                         "city"),
                         [](const auto& model) { return model.param; });

TEST_P(Model, AnExactlyHeadOnPairPassesWithoutOverlap) {
  Simulation run(script(box(0, 0, 14, 6), 20)
                     .people("x,y,goal_x,goal_y\n2,3,12,3\n12,3,2,3\n", "speed = 1.3")
                     .load(),
                 on(Backend::cpu));
  play(run, [](const Frame&, const Frame& now) { ASSERT_GT(closest_pair(now), 0.39); });
  EXPECT_EQ(run.counts().exited, 2);
}

TEST_P(Model, ARoomEmptiesThroughANarrowDoor) {
  const Scene scene = script(room_with_door(10, 0.8), 300)
                          .goal("exit", box(14, 0, 15, 10))
                          .crowd(box(0, 0, 10, 10), "count = 150;goal = 'exit'")
                          .load();
  Simulation run(scene, on(Backend::cpu));
  Inspector(scene).supervise(run);
  EXPECT_EQ(run.counts().exited, 150);
}

TEST_P(Model, PassesThroughACrowdOfEachOtherModel) {
  for (const std::string other : {"natural", "hidac", "aggregate", "orca", "biocrowds", "city"}) {
    if (other == GetParam()) {
      continue;
    }
    Simulation run(
        script(box(0, 0, 40, 12), 120)
            .goal("east", box(39, 0, 40, 12))
            .goal("west", box(0, 0, 1, 12))
            .crowd(box(4, 2, 16, 10), "count = 120;goal = 'east'")
            .crowd(box(24, 2, 36, 10), "count = 120;goal = 'west';model = '" + other + "'")
            .load(),
        on(Backend::cpu));
    double closest = 9;
    play(
        run,
        [&](const Frame&, const Frame& now) {
          for (const Person& a : now.people) {
            for (auto b = now.people.rbegin(); a.id < 120 && b != now.people.rend() && b->id >= 120;
                 ++b) {
              closest = std::min(closest, distance(a, *b));
            }
          }
        },
        5);
    EXPECT_EQ(run.counts().exited, 240) << other;
    // Slow `hidac` people turn side-on, to 0.25 m. Those of `city` squeeze past a little closer.
    EXPECT_GT(closest, other == "city" || GetParam() == "city" ? 0.2 : 0.25) << other;
    EXPECT_LT(closest, 0.6) << other;
  }
}

TEST_P(Model, AStreamFlowsRoundAnOncomingCarAndClosesUpBehindIt) {
  Simulation run(
      script(box(0, 0, 60, 14), 14)
          .goal("east", box(59, 0, 60, 14))
          .crowd(box(0, 0, 40, 14), "count = 900;goal = 'east'")
          .add("[[obstacle]];shape = '" + box(-2.2, -0.9, 2.2, 0.9) + "'")
          .add("keyframes = [{time = 0, at = [38, 7], angle = 180}, {time = 20, at = [8, 7]}]")
          .load(),
      on(Backend::cpu));
  std::set<int> hit;
  play(run, [&](const Frame&, const Frame& now) {
    for (const Person& person : now.people) {
      const double ahead = std::abs(person.x - (38 - 1.5 * now.time)) - 2.2;
      if (std::hypot(std::max(ahead, 0.0), std::max(std::abs(person.y - 7) - 0.9, 0.0)) <= 0.195) {
        hit.insert(person.id);
      }
    }
  });
  // A rigid body that has no room is not shoved into its neighbours.
  EXPECT_LE(hit.size(), GetParam() == "biocrowds" ? 9U : 0U);
  const auto in_band = [&](double middle) {
    return static_cast<double>(std::ranges::count_if(run.frame().people, [&](const Person& person) {
      return person.x > 26 && person.x < 46 && std::abs(person.y - middle) < 1;
    }));
  };
  EXPECT_GT(in_band(7), 0.5 * (in_band(3) + in_band(11)) / 2);
}

TEST_P(Model, AStandingCrowdPartsForAHeroAndGoesBackToItsPlaces) {
  std::string rows = "x,y,goal_x,goal_y\n";
  for (int k = 0; k < 200; ++k) {
    const int column = k / 10;
    rows += fmt::format("{0},{1},{0},{1}\n", 8 + column * 0.75, 3.6 + k % 10 * 0.75);
  }
  Simulation run(script(box(0, 0, 30, 14), 35)
                     .people(rows, "arrive = 'stay'")
                     .add("[[obstacle]];radius = 0.8")
                     .add("keyframes = [{time = 0, at = [2, 7]}, {time = 24, at = [29, 7]}]")
                     .load(),
                 on(Backend::cpu));
  const Frame start = run.frame();
  play(run, [](const Frame&, const Frame& now) {
    for (const Person& person : now.people) {
      ASSERT_GT(std::hypot(person.x - std::min(2 + 1.125 * now.time, 29.0), person.y - 7), 0.995);
    }
  });
  int home = 0;
  for_each_move(start, run.frame(), [&](const Person& before, const Person& after) {
    home += distance(before, after) < 0.35 ? 1 : 0;
    EXPECT_LT(std::hypot(after.vx, after.vy), 0.05);
  });
  EXPECT_GE(home, 195);
}

TEST_P(Model, GoesRoundTheOpenEndOfAnObstacleThatTouchesAWallOrAnother) {
  const std::string creeping = "keyframes = [{time = 0, at = [30, 1]}, {time = 100, at = [20, 1]}]";
  const auto disc = [](double y) {
    return fmt::format("[[obstacle]];radius = 1.5;keyframes = [{{time = 0, at = [25, {}]}}];", y);
  };
  for (const std::string& obstacles :
       {"[[obstacle]];shape = '" + box(-2.2, -0.9, 2.2, 2.5) + "';" + creeping, disc(1.4),
        disc(3) + disc(6), disc(1.5) + disc(4.5) + disc(7.5)}) {
    const Simulation run = finish(script(box(0, 0, 40, 12), 90)
                                      .goal("east", box(39, 0, 40, 12))
                                      .crowd(box(0, 0, 10, 8), "count = 60;goal = 'east'")
                                      .add(obstacles)
                                      .load());
    EXPECT_EQ(run.counts().exited, 60) << obstacles;
  }
}

TEST_P(Model, AMoverThatTurnsAndLoopsPushesNobodyThroughAWall) {
  const Scene scene =
      script(room_with_door(6, 1, 0.02), 12)
          .crowd(box(0, 0, 6, 6), "count = 70;heading = [0, 1]")
          .add("[[obstacle]];loop = true;shape = '" + box(-3.5, -0.2, 3.5, 0.2) + "'")
          .add("keyframes = [{time = 0, at = [3, 3]}, {time = 5, at = [3, 3], angle = 360}]")
          .load();
  Simulation run(scene, on(Backend::cpu));
  Inspector inspector(scene);
  inspector.supervise(run);
  EXPECT_GE(inspector.least_clearance(), 0.169);
}

TEST_P(Model, EveryoneReachesAGoalOfTheirOwnAmongWalls) {
  std::string rings = ring(0, 0, 42, 30);
  for (int k = 0; k < 20; ++k) {
    const int row = k / 5;
    rings += ", " + ring(3 + k % 5 * 8, 3 + row * 7, 7 + k % 5 * 8,
                         k % 2 == 0 ? 3.05 + row * 7 : 6 + row * 7);
  }
  const Scene scene = script("POLYGON (" + rings + ")", 200)
                          .crowd("", "count = 500;goal_area = '" + box(0, 0, 42, 30) + "'")
                          .load();
  Simulation run(scene, on(Backend::cpu));
  Inspector(scene).supervise(run, 2);
  EXPECT_EQ(run.counts().exited, 500);
}

TEST_P(Model, ACrowdWalksItsLapsAndThenLeaves) {
  for (const bool clockwise : {false, true}) {
    Simulation run(
        script("POLYGON (" + ring(-15, -15, 15, 15) + ", " + ring(-1, -1, 1, 1) + ")", 300)
            .goal("east", box(14, -15, 15, 15))
            .crowd(box(3, -2, 12, 2),
                   fmt::format("count = 40;goal = 'east';circling = {{centre = [0, 0], radius = 6, "
                               "laps = 2, clockwise = {}}}",
                               clockwise))
            .load(),
        on(Backend::cpu));
    std::vector<double> turns(40);
    play(
        run,
        [&](const Frame& before, const Frame& after) {
          for_each_move(before, after, [&](const Person& a, const Person& b) {
            turns[static_cast<std::size_t>(a.id)] +=
                std::atan2(a.x * b.y - a.y * b.x, a.x * b.x + a.y * b.y) / 6.2832;
            // Free markers draw people outwards.
            ASSERT_GT(a.x, GetParam() == "biocrowds" ? -9.5 : -8.5);
          });
        },
        5);
    EXPECT_EQ(run.counts().exited, 40);
    for (const double turned : turns) {
      EXPECT_NEAR(turned, clockwise ? -2 : 2, 0.2);
    }
  }
}

TEST(Movers, NobodyStartsOrEntersUnderOne) {
  Simulation run(Script(box(0, 0, 10, 10), "duration = 3")
                     .crowd("", "count = 100;heading = [1, 0]")
                     .crowd("", "rate = 30;heading = [1, 0]")
                     .people("x,y\n5,5\n", "heading = [1, 0]")
                     .add("[[obstacle]];radius = 3;keyframes = [{time = 0, at = [5, 5]}]")
                     .load(),
                 on(Backend::cpu));
  play(run, [](const Frame& before, const Frame&) {
    for (const Person& person : before.people) {
      ASSERT_GT(std::hypot(person.x - 5, person.y - 5), 3.195);
    }
  });
  EXPECT_GE(run.counts().waiting, 1);
}

TEST(Movers, SeveralTogetherThrowNobodyFasterThanOne) {
  Script script(box(0, 0, 60, 10), "duration = 2");
  script.crowd(box(10, 2, 40, 8), "count = 100;heading = [0, 1];speed = 0.1");
  for (int k = 0; k < 3; ++k) {
    script.add(
        "[[obstacle]];radius = 3;keyframes = [{time = 0, at = [0, 5]}, {time = 2, at = [50, 5]}]");
  }
  Simulation run(script.load(), on(Backend::cpu));
  play(run, [](const Frame& before, const Frame& after) {
    for_each_move(before, after,
                  [](const Person& a, const Person& b) { ASSERT_LT(distance(a, b) / 0.04, 32); });
  });
}

TEST(Movers, AWallHidesOne) {
  Script script("POLYGON (" + ring(0, 0, 20, 10) + ", " + ring(0.1, 5, 19.9, 5.05) + ")",
                "duration = 6");
  script.people("x,y,goal_x,goal_y\n10,4,10,4\n", "arrive = 'stay'");
  script.add(
      "[[obstacle]];radius = 0.5;keyframes = [{time = 0, at = [10, 9]}, {time = 2, at = [10, "
      "5.6]}]");
  const Person person = finish(script.load()).frame().people.at(0);
  EXPECT_NEAR(person.x, 10, 0.01);
}

}  // namespace
}  // namespace throng::test
