// The finite bodies of `biocrowds`: no overlap, no lock-up, no jitter.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

#include "support.hpp"

namespace throng::test {
namespace {

Script biocrowds(const std::string& walkable, double duration, int seed = 1) {
  return Script(walkable,
                fmt::format("duration = {};seed = {};model = 'biocrowds'", duration, seed));
}

struct Trial {
  Script script;
  std::vector<double> radii;  ///< By id.
};

/// Crowds of all sizes and speeds that run into a wedge, a door and each other.
Trial random_trial(int seed) {
  std::mt19937 random(seed);
  const auto within = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  };
  const auto one_of = [&](std::initializer_list<const char*> options) {
    return std::string(options.begin()[random() % options.size()]);
  };
  // One world in three is so long that positions near the crowd round to a quarter millimetre.
  const double west = seed % 3 == 0 ? -8000 : 0;
  const double slit = within(1.05, 2);
  const double thickness = within(0, 0.1) + 1e-4;
  const std::string walls =
      fmt::format("POLYGON (({0} 0, 10 0, 16 {1}, 10 8, 0 8, 0 2, {0} 2, {0} 0), {2}, {3})",
                  west - 1, within(1, 7), ring(7, 0.05, 7 + thickness, 4 - slit / 2),
                  ring(7, 4 + slit / 2, 7 + thickness, 7.95));
  Trial trial{Script(walls, fmt::format("duration = 8;seed = {};model = 'biocrowds';time_step = {}",
                                        seed, one_of({"0.02", "0.04", "0.04", "0.1"}))),
              {}};
  for (int crowd = 0; crowd < 4; ++crowd) {
    const double radius = crowd == 0 ? within(0.2, 0.5) : within(0.1, 0.25);
    const int count = static_cast<int>(2.2 / (radius * radius));
    trial.radii.insert(trial.radii.end(), count, radius);
    trial.script.crowd(
        box(0, 0, 14, 8),
        fmt::format("count = {};radius = {};speed = {};heading = [{}, {}];{};{}", count, radius,
                    one_of({"0.5", "1.3", "3", "10"}), one_of({"1", "1", "-1"}), within(-1, 1),
                    crowd == 3 ? "rate = 200" : "",
                    one_of({"", "pushers = 1", "pressure = true", "biocrowds.give_way = false",
                            "biocrowds.random = 1", "personal_space = 0.4"})));
  }
  if (seed % 2 == 0) {
    trial.script.add("[[obstacle]];radius = 1.5;loop = true")
        .add("keyframes = [{time = 0, at = [-4, 4]}, {time = 3, at = [16, 4]}]");
  }
  return trial;
}

TEST(Bodies, NoTwoEverOverlapInRandomCrushes) {
  int touches = 0;
  for (int seed = 1; seed <= 24; ++seed) {
    const Trial trial = random_trial(seed);
    const Scene scene = trial.script.load();
    Simulation run(scene, on(Backend::cpu));
    double least = 1;
    play(run, [&](const Frame&, const Frame& now) {
      for (auto a = now.people.begin(); a != now.people.end(); ++a) {
        for (auto b = a + 1; b != now.people.end(); ++b) {
          if (std::abs(a->x - b->x) < 1 && std::abs(a->y - b->y) < 1) {
            least =
                std::min(least, distance(*a, *b) - trial.radii.at(a->id) - trial.radii.at(b->id));
          }
        }
      }
    });
    // A radius is itself rounded to single precision.
    EXPECT_GT(least, -1e-7) << "seed " << seed;
    touches += least < 0.003 ? 1 : 0;
    if (seed % 3 != 0) {
      Simulation again(scene, on(Backend::cpu));
      Inspector(scene).supervise(again);
    }
  }
  EXPECT_GE(touches, 20);
}

TEST(Bodies, PointsPassThroughWhatWouldBeEachOthersBodies) {
  Simulation run(biocrowds(box(0, 0, 20, 2), 40)
                     .goal("east", box(19, 0, 20, 2))
                     .goal("west", box(0, 0, 1, 2))
                     .crowd(box(1, 0, 10, 2), "count = 40;goal = 'east';biocrowds.bodies = false")
                     .crowd(box(10, 0, 19, 2), "count = 40;goal = 'west';biocrowds.bodies = false")
                     .load(),
                 on(Backend::cpu));
  double closest = 1;
  play(run,
       [&](const Frame&, const Frame& now) { closest = std::min(closest, closest_pair(now)); });
  EXPECT_LT(closest, 0.25);
  EXPECT_EQ(run.counts().exited, 80);
}

/// By id, in the last 10 s of a run. Metres.
struct LateMoves {
  std::vector<double> path;
  std::vector<double> wasted;  ///< The path, less the distance between its ends.
};

LateMoves late_moves(const Script& script) {
  const Scene scene = script.load();
  Simulation run(scene, on(Backend::cpu));
  run.advance(std::lround((scene.info().duration - 10) / scene.info().time_step));
  const Frame first = run.frame();
  LateMoves moves{std::vector<double>(scene.info().people), {}};
  play(run, [&](const Frame& before, const Frame& after) {
    for_each_move(before, after,
                  [&](const Person& a, const Person& b) { moves.path.at(a.id) += distance(a, b); });
  });
  for_each_move(first, run.frame(), [&](const Person& a, const Person& b) {
    moves.wasted.push_back(moves.path.at(a.id) - distance(a, b));
  });
  EXPECT_EQ(moves.wasted.size(), moves.path.size());
  return moves;
}

TEST(Bodies, PeopleWithNoRoomStandStill) {
  for (const int seed : {1, 2, 3, 4, 5}) {
    for (const Script& script :
         {biocrowds(box(0, 0, 14, 6), 50, seed).crowd("", "count = 200;heading = [1, 0]"),
          biocrowds(box(0, 0, 6, 6), 50, seed).crowd("", "count = 190;heading = [1, 0.3]"),
          biocrowds("POLYGON ((0 0, 16 4, 0 8, 0 0))", 50, seed)
              .crowd("", "count = 150;heading = [1, 0]"),
          biocrowds(box(0, 0, 20, 20), 80, seed)
              .goal("stage", "POINT (10 10)", "arrive = 'stay'")
              .crowd("", "count = 200;goal = 'stage'")}) {
      const auto [path, wasted] = late_moves(script);
      // Now and then someone steps into a gap.
      EXPECT_GE(std::ranges::count(path, 0), std::ssize(path) * 97 / 100) << seed;
      EXPECT_LT(std::ranges::max(wasted), 0.03) << seed << " with " << path.size();
    }
  }
}

TEST(Bodies, TheRandomTermMakesThemFidget) {
  const auto [path, wasted] =
      late_moves(biocrowds(box(0, 0, 14, 6), 50)
                     .crowd("", "count = 200;heading = [1, 0];biocrowds.random = 0.3"));
  EXPECT_EQ(std::ranges::count(path, 0), 0);
  EXPECT_GT(std::accumulate(wasted.begin(), wasted.end(), 0.0) / 200, 0.2);
}

TEST(Bodies, TwoRoomsSwapTheirPeopleThroughOneDoor) {
  const std::string rooms = fmt::format("GEOMETRYCOLLECTION ({}, {}, {})", box(0, 0, 8, 8),
                                        box(8, 3.4, 8.2, 4.6), box(8.2, 0, 16.2, 8));
  for (int seed = 1; seed <= 10; ++seed) {
    const Simulation run = finish(biocrowds(rooms, 150, seed)
                                      .goal("east", box(15.7, 0, 16.2, 8))
                                      .goal("west", box(0, 0, 0.5, 8))
                                      .crowd(box(2, 0, 8, 8), "count = 60;goal = 'east'")
                                      .crowd(box(8.2, 0, 14.2, 8), "count = 60;goal = 'west'")
                                      .load());
    EXPECT_EQ(run.counts().exited, 120) << seed;
  }
}

TEST(Bodies, ACrowdLeavesByAPoint) {
  for (int seed = 1; seed <= 5; ++seed) {
    const Simulation run = finish(biocrowds(box(0, 0, 14, 14), 90, seed)
                                      .goal("hatch", "POINT (7 7)")
                                      .crowd("", "count = 100;goal = 'hatch'")
                                      .load());
    EXPECT_EQ(run.counts().exited, 100) << seed;
  }
}

TEST(Bodies, NobodyFeelsThoseBehindAThinWall) {
  const auto last_frame = [](const std::string& beyond) {
    const std::string lanes =
        fmt::format("MULTIPOLYGON (({}), ({}))", ring(0, 0, 30, 2), ring(0, 2.05, 30, 4));
    return finish(biocrowds(lanes, 8)
                      .crowd(box(0, 0, 12, 2), "count = 40;heading = [1, 0]")
                      .crowd(box(6, 2.05, 24, 4), beyond + ";heading = [-1, 0]")
                      .load())
        .frame();
  };
  for_each_move(last_frame("count = 0"), last_frame("count = 70"),
                [](const Person& a, const Person& b) { EXPECT_LT(distance(a, b), 1e-3) << a.id; });
}

}  // namespace
}  // namespace throng::test
