// The keys of the models, of pressure, of circling and of moving obstacles.

#include <gtest/gtest.h>

#include "tests/scene/support.hpp"

namespace throng::scene::test {
namespace {

/// The `keys` start on line 10.
std::string with_crowd(const std::string& keys) {
  return hall + "[[crowd]]\ncount = 1\n" + keys + '\n';
}
/// The `keys` start on line 9.
std::string with_obstacle(const std::string& keys) { return hall + "[[obstacle]]\n" + keys + '\n'; }

TEST(ModelKeys, EachReachesTheSpec) {
  const Spec spec = parse(with_crowd(R"-(model = "orca"
goal_area = "POLYGON ((0 0, 4 0, 4 4, 0 0))"
arrive = "stay"
pressure = true
orca = { neighbours = 3, range = 1.5, horizon = 4, wall_horizon = 1, max_speed = 2.5 }
aggregate = { separation = false, lane_seeking = false }
circling = { centre = [15, 5], radius = 3, laps = 7, clockwise = true }
[pressure]
solver = "sor"
tolerance = 0.01
max_iterations = 7
packing = 0.7
look_ahead = 0.2)-"));
  const Crowd& crowd = spec.crowds.at(0);
  EXPECT_TRUE(crowd.feels_pressure());
  EXPECT_EQ(area_of({crowd.goal_area, {}}), 8);
  EXPECT_EQ(crowd.values_in("orca"), (kernels::ModelValues{{"neighbours", 3},
                                                           {"range", 1.5},
                                                           {"horizon", 4},
                                                           {"wall_horizon", 1},
                                                           {"max_speed", 2.5}}));
  EXPECT_EQ(crowd.values_in("aggregate"),
            (kernels::ModelValues{{"separation", 0}, {"lane_seeking", 0}}));
  const Circling circling = crowd.circling.value_or(Circling{});
  EXPECT_EQ(std::tie(circling.centre.x, circling.centre.y, circling.radius, circling.laps,
                     circling.clockwise),
            std::tuple(5.0, 0.0, 3.0, 7, true));
  const PressureSettings& pressure = spec.pressure;
  EXPECT_EQ(std::tie(pressure.solver, pressure.tolerance, pressure.max_iterations, pressure.packing,
                     pressure.look_ahead),
            std::tuple(2, 0.01, 7, 0.7, 0.2));
  ASSERT_EQ(spec.warnings.size(), 1U);
  expect_says(spec.warnings[0], "hall.toml:15: aggregate has no effect");
}

TEST(ModelKeys, PressureFollowsTheModelUnlessTheCrowdSaysOtherwise) {
  const SceneOverrides aggregate{"aggregate", {}, {}};
  EXPECT_FALSE(parse(with_crowd("goal = 'exit'")).crowds[0].feels_pressure());
  EXPECT_TRUE(parse(with_crowd("goal = 'exit'"), aggregate).crowds[0].feels_pressure());
  EXPECT_FALSE(
      parse(with_crowd("goal = 'exit'\npressure = false"), aggregate).crowds[0].feels_pressure());
  expect_says(parse(with_crowd("goal = 'exit'\n[pressure]")).warnings.at(0),
              "[pressure] has no effect");
}

TEST(ModelKeys, BadValuesAreNamedWithTheirLine) {
  for (const auto& [keys, message] : std::vector<std::pair<std::string, std::string>>{
           {"orca = { neighbours = 0 }",
            ":11: neighbours is 0, but must be a whole number from 1 to 16"},
           {"orca = { neighbours = 'all' }", ":11: neighbours is"},
           {"orca = { range = 5 }", ":11: range is 5, but must be from 0.2 to 2.99 m"},
           {"orca = { neighbors = 5 }", "neighbours"},
           {"pressure = 1", ":11: pressure is 1"},
           {"solver = 'sor'", "it belongs under [pressure]"},
           {"[pressure]\nsolver = 'mprg'", ":12:"},
           {"circling = { centre = [1, 2] }", "has no radius"},
           {"circling = { centre = 1, radius = 2 }", "must be a place [x, y]"},
           {"circling = { centre = [500000, 2], radius = 2 }", "from the middle of the world"},
           {"circling = { centre = [500, 2], radius = 2 }", "lies outside the world"},
           {"goal_area = 'POLYGON ((0 0, 4 0, 4 4, 0 0))'", "has both goal and goal_area"}}) {
    expect_says(error_of(with_crowd("goal = 'exit'\n" + keys)), message);
  }
  expect_says(error_of(with_crowd("goal_area = 'POINT (1 1)'")), ":10: goal_area is");
  expect_says(error_of("pressure = true\n" + hall), "under a [[crowd]]");
}

TEST(Obstacles, KeepTheirOwnFrameAndTheirLastAngle) {
  const Spec spec = parse(with_obstacle(R"-(name = "car"
shape = "POLYGON ((2 0, 2 1, 6 1, 6 0, 2 0))"
loop = true
[[obstacle.keyframes]]
time = 1
at = [-30, 5]
angle = 90
[[obstacle.keyframes]]
time = 9
at = [10, 5])-"));
  const Mover& car = spec.movers.at(0);
  EXPECT_EQ(to_text(car.shape), "(2 0, 6 0, 6 1, 2 1)");
  EXPECT_TRUE(car.loop);
  ASSERT_EQ(car.keys.size(), 2U);
  EXPECT_EQ(car.keys[0].place.x, -40);
  EXPECT_EQ(car.keys[1].angle, 90);
  EXPECT_TRUE(spec.warnings.empty());
  expect_says(parse(with_obstacle("shape = 'POLYGON ((30 40, 32 40, 32 42, 30 40))'\nkeyframes = "
                                  "[{ time = 0, at = [1, 1] }]"))
                  .warnings.at(0),
              "lies 50 m from (0, 0)");
}

TEST(Obstacles, BadOnesAreNamedWithTheirLine) {
  const std::string still = "\nkeyframes = [{ time = 0, at = [1, 1] }]";
  const std::string disc = "radius = 1\nkeyframes = [{ time = 2, at = [1, 1] },\n";
  for (const auto& [keys, message] : std::vector<std::pair<std::string, std::string>>{
           {"radius = 1", ":8: [[obstacle]] has no keyframes"},
           {still, "has no radius"},
           {"radius = 1\nshape = 'POINT (0 0)'" + still, "has both radius and shape"},
           {"shape = 'POINT (0 0)'" + still, "for a disc, give radius"},
           {"shape = 'POLYGON EMPTY'" + still, ":9:"},
           {"shape = 'POLYGON ((0 0, 2 2, 2 0, 0 2, 0 0))'" + still,
            "the shape of obstacle \"obstacle 1\""},
           {"shape = 'POLYGON ((900 0, 902 0, 902 2, 900 0))'" + still, "draw it round (0, 0)"},
           {"shape = 'POLYGON ((0 0, 0.1 0, 0 0.1, 0 0))'" + still, "too small"},
           {"radius = 1\nkeyframes = []", "at least one keyframe"},
           {"radius = 1\nkeyframes = [[0, 1, 1]]", "a list of tables"},
           {disc + "{ time = 2, at = [2, 1] }]", ":11: this keyframe is at 2 s"},
           {disc + "{ time = 3, at = [41, 1] }]", ":11: obstacle \"obstacle 1\" moves at 40 m/s"},
           {disc + "{ time = 900, at = [1, 1], angle = 4000 }]", "turns 4000 degrees"}}) {
    expect_says(error_of(with_obstacle(keys)), message);
  }
}

}  // namespace
}  // namespace throng::scene::test
