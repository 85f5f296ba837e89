#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "support.hpp"

namespace throng::test {
namespace {

TEST(Gait, AWalkerFacesTheWayAndTakesLongerStridesAtGreaterSpeeds) {
  for (const auto& [speed, stride] :
       {std::pair{"speed = 0.4", 0.51}, {"speed = 1.34", 1.38}, {"speed = 2.5", 2.08}}) {
    Simulation run(Script(box(0, 0, 40, 40), "duration = 10")
                       .people("x,y\n2,2\n", std::string("heading = [3, 4];") + speed)
                       .load(),
                   on(Backend::cpu));
    run.advance(50);
    double cycles = 0;
    double metres = 0;
    play(run, [&](const Frame& before, const Frame& after) {
      EXPECT_NEAR(before.people[0].facing_x, 0.6, 1e-3);
      EXPECT_NEAR(before.people[0].facing_y, 0.8, 1e-3);
      cycles += std::remainder(after.people[0].gait_phase - before.people[0].gait_phase, 1.0);
      metres += distance(before.people[0], after.people[0]);
    });
    // A runner hurries the odd step, which the formula for cadence leaves out.
    EXPECT_NEAR(metres / cycles / stride, 1, 0.015);
  }
}

TEST(Gait, SomeoneWhoHasArrivedStandsOnBothFeetSideBySide) {
  Simulation run(Script(box(0, 0, 9, 9), "duration = 12")
                     .people("x,y,goal_x,goal_y\n1,1,6,5\n", "arrive = 'stay'")
                     .load(),
                 on(Backend::cpu));
  run.advance(50);
  EXPECT_EQ(run.frame().people[0].activity, Activity::walking);
  run.advance(200);
  const Person rested = run.frame().people[0];
  run.advance(50);
  const Person last = run.frame().people[0];
  EXPECT_EQ(last.activity, Activity::settled);
  EXPECT_EQ(std::fmod(last.gait_phase, 0.5F), 0);
  EXPECT_EQ(std::tuple(last.gait_phase, last.left_x, last.right_y),
            std::tuple(rested.gait_phase, rested.left_x, rested.right_y));
  EXPECT_NEAR(last.facing_x * last.left_y - last.facing_y * last.left_x, 0.1, 0.06);
  EXPECT_LT(std::hypot(last.left_x + last.right_x, last.left_y + last.right_y), 0.24);
}

TEST(Gait, PeopleInAJamHardlyTurnAndNobodySpins) {
  Simulation run(Script(room_with_door(10, 0.8), "duration = 40")
                     .goal("exit", box(14, 0, 15, 10))
                     .crowd(box(0, 0, 9, 10), "count = 200;goal = 'exit'")
                     .load(),
                 on(Backend::cpu));
  double degrees = 0;
  double seconds = 0;
  play(run, [&](const Frame& before, const Frame& after) {
    for_each_move(before, after, [&](const Person& a, const Person& b) {
      const double turn = std::abs(std::atan2(a.facing_x * b.facing_y - a.facing_y * b.facing_x,
                                              a.facing_x * b.facing_x + a.facing_y * b.facing_y)) *
                          180 / std::numbers::pi;
      ASSERT_LE(turn, 360 * 0.04);
      ASSERT_TRUE(b.gait_phase >= 0 && b.gait_phase < 1);
      if (std::hypot(b.vx, b.vy) < 0.2) {
        degrees += turn;
        seconds += 0.04;
      }
    });
  });
  EXPECT_GT(seconds, 1000);
  EXPECT_LT(degrees / seconds, 30);
}

}  // namespace
}  // namespace throng::test
