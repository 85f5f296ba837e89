// The model `city`.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "support.hpp"

namespace throng::test {
namespace {

TEST(City, NobodyStepsOntoATileThatIsTaken) {
  // Whole metres from the middle of the world are edges of tiles, if its sides are multiples of 3
  // m.
  Simulation run(Script(box(0, 0, 30, 12), "duration = 10;model = 'city'")
                     .crowd(box(0, 0, 14, 12), "count = 90;heading = [1, 0]")
                     .crowd(box(16, 0, 30, 12), "count = 90;heading = [-1, 0]")
                     .load(),
                 on(Backend::cpu));
  const auto tile = [](const Person& p) {
    return std::pair(std::floor(2 * p.x), std::floor(2 * p.y));
  };
  int entries = 0;
  int shared = 0;
  play(run, [&](const Frame& before, const Frame& now) {
    std::map<std::pair<double, double>, int> people;
    for (const Person& person : now.people) ++people[tile(person)];
    for_each_move(before, now, [&](const Person& from, const Person& to) {
      if (tile(from) != tile(to) && now.time < 2) {
        ++entries;
        shared += people[tile(to)] > 1 ? 1 : 0;
      }
    });
  });
  EXPECT_GT(entries, 500);
  EXPECT_EQ(shared, 0);
}

TEST(City, FlowAgainstDensityHasAPeak) {
  std::vector<double> flows;
  for (const double density : {0.3, 0.8, 1.4, 2.2, 3.2}) {
    Simulation run(
        Script(box(0, 0, 90, 5), "duration = 12;model = 'city'")
            .crowd("", fmt::format("count = {};heading = [1, 0]", std::lround(density * 450)))
            .load(),
        on(Backend::cpu));
    run.advance(1000);
    double sum = 0;
    for (const Person& person : run.frame().people) {
      sum += person.x > 22 && person.x < 52 ? person.vx : 0;
    }
    flows.push_back(sum / 150);
  }
  const double peak = std::ranges::max(flows);
  EXPECT_GT(peak, 0.8) << testing::PrintToString(flows);
  EXPECT_LT(peak, 2) << testing::PrintToString(flows);
  EXPECT_LT(flows.front(), 0.6 * peak);
  EXPECT_LT(flows.back(), 0.8 * peak) << testing::PrintToString(flows);
}

/// Of those who are ahead of someone and in line with them, the share who go their way.
double streaming(bool has_field, int seed) {
  const std::string keys = fmt::format("rate = 4;city.streaming = {};goal = ", has_field);
  Simulation run(
      Script(box(0, 0, 50, 12), fmt::format("duration = 70;model = 'city';seed = {}", seed))
          .goal("east", box(49, 0, 50, 12))
          .goal("west", box(0, 0, 1, 12))
          .crowd(box(1, 0, 4, 12), keys + "'east'")
          .crowd(box(46, 0, 49, 12), keys + "'west'")
          .load(),
      on(Backend::cpu));
  double pairs = 0;
  double alike = 0;
  play(
      run,
      [&](const Frame&, const Frame& now) {
        for (const Person& a : now.people) {
          for (const Person& b : now.people) {
            if (now.time > 35 && a.id < b.id && std::abs(a.x - b.x) < 5 &&
                std::abs(a.y - b.y) < 0.75) {
              ++pairs;
              alike += (a.id < 280) == (b.id < 280) ? 1 : 0;
            }
          }
        }
      },
      25);
  return alike / pairs;
}

TEST(City, TheDirectionFieldIncreasesStreaming) {
  for (const int seed : {1, 2, 3}) {
    EXPECT_GT(streaming(true, seed), streaming(false, seed) + 0.03) << seed;
  }
}

TEST(City, OnlyThoseWhomTheCameraSeesLookAhead) {
  const auto swerve = [](const std::string& look_at) {
    Simulation run(
        Script(box(0, 0, 30, 6), "duration = 3;model = 'city'")
            .people("x,y,goal_x,goal_y\n17,3,28,3\n26,3,15,3\n", "speed = 1.3")
            .add("[[camera]];name = 'a';keyframes = [{time = 0, at = [5, 3, 2], look_at = " +
                 look_at + "}];[detail];camera = 'a'")
            .load(),
        on(Backend::cpu));
    run.advance(1000);
    return std::abs(run.frame().people[0].y - run.frame().people[1].y);
  };
  EXPECT_GT(swerve("[20, 3, 0]"), 0.2);
  EXPECT_LT(swerve("[-20, 3, 0]"), 0.02);
}

}  // namespace
}  // namespace throng::test
