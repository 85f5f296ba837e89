#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "support.hpp"

namespace throng::test {
namespace {

constexpr double d_min = 0.4;

/// What a run does to the room that people have, over samples of its steps.
struct Crowding {
  Crowding(Simulation& run, int stride) {
    double samples = 0;
    double too_close = 0;
    double packed = 0;
    for (; !run.finished(); run.advance(stride)) {
      density = std::max(density, peak_density(run) / density_limit);
      for (const Spacing& spacing : spacings(run.frame(), 1.6 * d_min)) {
        ++samples;
        if (spacing.nearest < d_min) {
          ++too_close;
          ever_too_close.insert(spacing.id);
        }
        packed += spacing.neighbours >= 5 ? 1 : 0;
        packed_spacing += spacing.neighbours >= 5 ? spacing.nearest / d_min : 0;
      }
    }
    overlapping = too_close / samples;
    packed_spacing /= packed;
  }

  double density = 0;      ///< The highest, as a share of the limit.
  double overlapping = 0;  ///< The share of people who are nearer than d_min to another.
  std::set<int> ever_too_close;
  double packed_spacing = 0;  ///< From those who are surrounded to their nearest, in d_min.
};

TEST(Aggregate, TenThousandCrossACircleWithinTheLimitsOfSpacingAndDensity) {
  Simulation run(Scene::load(THRONG_SOURCE_DIR "/scenes/dense/circle.toml"), on(Backend::cpu, 0));
  const Crowding crowding(run, 1);
  fmt::print("{:.0f} s, {} ever too close, density {:.3f}, spacing {:.3f}\n", run.time(),
             crowding.ever_too_close.size(), crowding.density, crowding.packed_spacing);
  EXPECT_EQ(run.counts().exited, 10'000);
  EXPECT_LT(crowding.ever_too_close.size(), 12U);
  EXPECT_NEAR(crowding.density, 1, 0.05);
  EXPECT_NEAR(crowding.packed_spacing, 1.25, 0.06);
  EXPECT_EQ(run.pressure_report().value_or(PressureReport{.solver = "", .capped = 1}).capped, 0);
}

TEST(Aggregate, ADoorwayNeedsBothThePressureAndTheSeparation) {
  const auto with = [](const std::string& keys) {
    Simulation run(Script(room_with_door(30, 2), "duration = 30;model = 'aggregate'")
                       .goal("exit", box(34, 0, 35, 30))
                       .crowd(box(0, 0, 30, 30), "count = 2000;goal = 'exit';" + keys)
                       .load(),
                   on(Backend::cpu));
    Crowding crowding(run, 10);
    fmt::print("{}: {:.2f}% too close, density {:.3f}\n", keys, 100 * crowding.overlapping,
               crowding.density);
    return crowding;
  };
  const Crowding both = with("");
  EXPECT_LT(both.density, 1.1);
  EXPECT_LT(both.overlapping, 0.01);
  const Crowding without_pressure = with("pressure = false");
  EXPECT_GT(without_pressure.density, 1.8);
  EXPECT_GT(without_pressure.overlapping, 0.3);
  const Crowding without_separation = with("aggregate = {separation = false}");
  EXPECT_LT(without_separation.density, 1.2);
  EXPECT_GT(without_separation.overlapping, 0.3);
}

TEST(Aggregate, ALoneWalkerKeepsTheirSpeedAndTheirLine) {
  const Frame end = finish(Script(box(0, 0, 20, 20), "duration = 10;model = 'aggregate'")
                               .people("x,y\n2,3\n", "heading = [4, 3];speed = 1.5")
                               .load())
                        .frame();
  EXPECT_NEAR(end.people.at(0).x, 14, 0.005);
  EXPECT_NEAR(end.people.at(0).y, 12, 0.005);
}

TEST(Aggregate, PeopleWhoWantToStandStayStandingWhileAStreamPasses) {
  std::string rows = "x,y,goal_x,goal_y\n";
  for (int k = 0; k < 12; ++k) {
    rows += fmt::format("{0},{1},{0},{1}\n", 22 + k % 4 * 1.5, 3 + k % 3 * 2.0);
  }
  Simulation run(Script(box(0, 0, 50, 10), "duration = 35;model = 'aggregate'")
                     .goal("east", box(49, 0, 50, 10))
                     .people(rows, "arrive = 'stay'")
                     .crowd(box(0, 0, 18, 10), "count = 400;goal = 'east'")
                     .load(),
                 on(Backend::cpu));
  const Frame start = run.frame();
  run.advance(1000);
  for (std::size_t k = 0; k < 12; ++k) {
    EXPECT_LT(distance(start.people[k], run.frame().people[k]), 0.5) << k;
  }
  EXPECT_GT(run.counts().exited, 100);
}

TEST(Aggregate, WalkersShoulderThroughAStandingCrowdOrAreReportedStuck) {
  const Simulation run = finish(Script(box(0, 0, 30, 6), "duration = 150;model = 'aggregate'")
                                    .goal("east", box(29, 0, 30, 6))
                                    .goal("here", box(12, 0, 18, 6), "arrive = 'stay'")
                                    .crowd(box(12, 0, 18, 6), "count = 90;goal = 'here'")
                                    .crowd(box(0, 0, 3, 6), "count = 20;goal = 'east';start = 15")
                                    .load());
  // Those whom they push along can fill a cell, and pressure then lets nobody into it.
  std::int64_t stuck = 0;
  for (const StuckGroup& group : run.stuck()) {
    stuck += std::ssize(group.ids);
  }
  EXPECT_GE(run.counts().exited, 15);
  EXPECT_EQ(run.counts().exited + stuck, 20);
}

TEST(Aggregate, ADeadEndLaneHoldsItsCrowdWhereverItLiesOnTheGrid) {
  for (const double y : {5.3, 5.6, 5.9, 6.15, 6.5}) {
    const std::string walls = fmt::format(
        "POLYGON ({0}, (5 {1}, 35.05 {1}, 35.05 {2}, 5 {2}, 5 {3}, 35 {3}, 35 {4}, 5 {4}, 5 {1}))",
        ring(0, 0, 40, 12), y - 0.05, y + 1.25, y + 1.2, y);
    const Simulation run = finish(Script(walls, "duration = 25;model = 'aggregate'")
                                      .crowd(box(6, y, 35, y + 1.2), "count = 70;heading = [1, 0]")
                                      .load());
    EXPECT_GT(closest_pair(run.frame()), 0.33) << y;
  }
}

TEST(Aggregate, OpposedStreamsPartIntoLanesUnlessLaneSeekingIsOff) {
  // The share of people whose neighbours nearly all go their way.
  const auto order = [](bool seeking) {
    const std::string keys =
        fmt::format("count = 1500;aggregate = {{lane_seeking = {}}};", seeking);
    const Frame end = finish(Script(box(0, 0, 140, 20), "duration = 20;model = 'aggregate'")
                                 .crowd(box(35, 0, 105, 20), keys + "heading = [1, 0]")
                                 .crowd(box(35, 0, 105, 20), keys + "heading = [-1, 0]")
                                 .load())
                          .frame();
    double alike = 0;
    double pairs = 0;
    for (const Person& a : end.people) {
      for (const Person& b : end.people) {
        if (a.id < b.id && std::abs(a.x - 70) < 15 && std::abs(a.x - b.x) < 2 &&
            std::abs(a.y - b.y) < 0.5) {
          ++pairs;
          alike += (a.id < 1500) == (b.id < 1500) ? 1 : 0;
        }
      }
    }
    return alike / pairs;
  };
  EXPECT_GT(order(true), 0.8);
  EXPECT_LT(order(false), 0.65);
}

}  // namespace
}  // namespace throng::test
