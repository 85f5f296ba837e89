#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "support.hpp"

namespace throng::test {
namespace {

TEST(Walls, ACrushOnADoorPushesNobodyThroughTwoCentimetres) {
  const Scene scene = Script(room_with_door(25, 1, 0.02), "duration = 60")
                          .goal("exit", box(29, 0, 30, 25))
                          .crowd(box(8, 0, 25, 25),
                                 "count = 1500;goal = 'exit';pushers = 1;hidac = {time_gap = 0, "
                                 "stopping_rule = false}")
                          .load();
  Simulation run(scene, on(Backend::cpu));
  Inspector inspector(scene);
  inspector.supervise(run);
  EXPECT_GT(run.counts().exited, 50);
  EXPECT_GE(inspector.least_clearance(), 0.169);
}

TEST(Walls, TheFastestRunnerAtTheLongestStepStopsAtAMillimetreOfWall) {
  const Scene scene =
      Script("POLYGON (" + ring(0, 0, 60, 20) + ", (40 1, 50 10, 40 19, 50.002 10, 40 1))",
             "duration = 20;time_step = 0.1")
          .crowd(box(0, 2, 10, 18),
                 "count = 200;heading = [1, 0];speed = 10;radius = 0.1;"
                 "hidac = {time_gap = 0}")
          .load();
  Simulation run(scene, on(Backend::cpu));
  Inspector inspector(scene);
  inspector.supervise(run);
  EXPECT_GE(inspector.least_clearance(), 0.084);
}

TEST(Walls, AHairlineHoleOrNotchIsStillAWall) {
  for (const char* world :
       {"POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), (5 0.1, 5.000001 5, 5 9, 5 0.1))",
        "POLYGON ((0 0, 5 0, 5 9, 5.000001 0, 10 0, 10 10, 0 10, 0 0))"}) {
    const Script script =
        Script(world).goal("end", "POINT (9 1)").people("x,y\n1,1\n", "goal = 'end';speed = 1");
    EXPECT_NEAR(finish(script.load()).time(), 19, 1) << world;
  }
}

TEST(Walls, PeopleWhoHeadIntoAWallDoNotPileUpInsideEachOther) {
  for (const char* heading : {"[1, 0]", "[1, 0.4]", "[0.2, 1]"}) {
    Simulation run(Script(box(0, 0, 12, 8), "duration = 40")
                       .crowd("", fmt::format("count = 30;heading = {}", heading))
                       .load(),
                   on(Backend::cpu));
    double closest = 1;
    play(run,
         [&](const Frame&, const Frame& now) { closest = std::min(closest, closest_pair(now)); });
    EXPECT_GT(closest, 0.2) << heading;
  }
}

/// A hall strewn with thin walls at all angles, which leave slits, wedges and pockets.
std::string random_hall(std::mt19937& random) {
  const auto between = [&](double low, double high) {
    return low + (high - low) * static_cast<double>(random()) / 4294967296.0;
  };
  std::string rings = ring(0, 0, 24, 12);
  for (int column = 0; column < 9; ++column) {
    for (int row = 0; row < 6; ++row) {
      const double x = 4 + 2 * column;
      const double y = 1 + 2 * row;
      const double reach_x = between(-0.95, 0.95);
      const double reach_y = between(0.5, 0.99);
      const double thickness = random() % 2 == 0 ? 0.02 : between(0.02, 0.97 - std::abs(reach_x));
      rings += fmt::format(
          ", ({0:.3f} {1:.3f}, {2:.3f} {1:.3f}, {3:.3f} {4:.3f}, {5:.3f} {4:.3f}, {0:.3f} {1:.3f})",
          x - reach_x, y - reach_y, x - reach_x + thickness, x + reach_x + thickness, y + reach_y,
          x + reach_x);
    }
  }
  return "POLYGON (" + rings + ")";
}

TEST(Walls, EveryoneGetsThroughRandomClutterAndNobodyThroughAWall) {
  std::mt19937 random(3);
  for (int trial = 0; trial < 24; ++trial) {
    const double radius = std::array{0.15, 0.2, 0.2, 0.25}[static_cast<std::size_t>(trial % 4)];
    const std::string hall = random_hall(random);
    SCOPED_TRACE(fmt::format("radius {} in {}", radius, hall));
    const Script script =
        Script(hall)
            .goal("exit", box(23, 0, 24, 12))
            .crowd("", fmt::format("count = 150;goal = 'exit';pushers = 0.2;radius = {}", radius));
    const Scene scene = script.load();
    Simulation run(scene, on(Backend::cpu));
    Inspector inspector(scene);
    inspector.supervise(run);
    EXPECT_EQ(run.counts().exited, 150);
    EXPECT_GE(inspector.least_clearance(), 0.849 * radius);
  }
}

}  // namespace
}  // namespace throng::test
