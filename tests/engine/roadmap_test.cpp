#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <random>

#include "api/baked_scene.hpp"
#include "support.hpp"

namespace throng::test {
namespace {

using testing::HasSubstr;

/// Blocks, thin walls and slits that no body fits through, in a yard of 60 by 40 m.
std::string cluttered_yard() {
  std::string rings = ring(0, 0, 60, 40);
  for (int k = 0; k < 24; ++k) {
    const int row = k / 6;
    const double x = 2 + k % 6 * 10;
    const double y = 3 + row * 9.5;
    if (k % 3 == 0) {
      rings += ", " + ring(x, y, x + 3, y + 0.05) + ", " + ring(x + 3.3, y, x + 7, y + 0.05);
    } else if (k % 3 == 1) {
      rings += fmt::format(
          ", ({0} {1}, {2} {1}, {2} {3}, {4} {3}, {4} {5}, {6} {5}, {6} {3}, {0} {3}, {0} {1})", x,
          y, x + 6, y + 5, x + 5.8, y + 0.2, x + 0.2);
    } else {
      rings += ", " + ring(x, y, x + 5, y + 4);
    }
  }
  return "POLYGON (" + rings + ")";
}

/// The metres that each person walks.
std::vector<double> walks(const Scene& scene) {
  std::vector<double> metres(static_cast<std::size_t>(scene.info().people));
  Simulation run(scene, on(Backend::cpu));
  play(
      run,
      [&](const Frame& before, const Frame& after) {
        for_each_move(before, after, [&](const Person& a, const Person& b) {
          metres[static_cast<std::size_t>(a.id)] += distance(a, b);
        });
      },
      2);
  EXPECT_EQ(run.counts().exited, scene.info().people);
  return metres;
}

TEST(Roadmap, ItsWalksAreHardlyLongerThanThoseDownAFieldForEachGoal) {
  const auto yard = api::BakedScene::of(Script(cluttered_yard()).load());
  std::mt19937 random(5);
  const auto place = [&] {
    for (;;) {
      const kernels::Float2 point{static_cast<float>(random() % 6000) / 100 - 30,
                                  static_cast<float>(random() % 4000) / 100 - 20};
      if (yard->ground.contains(point) && yard->ground.clearance(point, 1) > 0.2) {
        return fmt::format("{},{}", point.x + 30, point.y + 20);
      }
    }
  };
  const std::string header = "x,y,goal_x,goal_y,time\n";
  std::array<std::string, 3> rows;
  for (std::size_t k = 0; k < 72; ++k) {
    const std::string start = place();
    rows.at(k / 24) += fmt::format("{},{},{}\n", start, place(), k * 5);
  }
  const auto scene_of = [&](const std::string& some) {
    return Script(cluttered_yard()).people(header + some, "speed = 1.4").load();
  };
  const Scene together = scene_of(rows[0] + rows[1] + rows[2]);
  ASSERT_EQ(api::BakedScene::of(together)->routes.fields.size(), 0U);
  const std::vector<double> by_roadmap = walks(together);
  double ours = 0;
  double best = 0;
  for (std::size_t part = 0; part < rows.size(); ++part) {
    const Scene few = scene_of(rows.at(part));
    ASSERT_EQ(api::BakedScene::of(few)->routes.fields.size(), 24U);
    const std::vector<double> by_field = walks(few);
    for (std::size_t k = 0; k < by_field.size(); ++k) {
      EXPECT_LT(by_roadmap[24 * part + k], 1.1 * by_field[k] + 4) << part << ' ' << k;
      ours += by_roadmap[24 * part + k];
      best += by_field[k];
    }
  }
  fmt::print("{:.3f} times as far\n", ours / best);
  EXPECT_LT(ours / best, 1.04);
}

TEST(Roadmap, ManyMoreGoalsTakeHardlyMoreMemory) {
  const auto bytes = [](int people) {
    const Scene scene =
        Script(cluttered_yard())
            .crowd("", fmt::format("count = {};goal_area = '{}'", people, box(0, 0, 60, 40)))
            .load();
    return static_cast<double>(Simulation(scene, on(Backend::cpu)).bytes_allocated()) -
           200.0 * people;
  };
  EXPECT_LT(bytes(4000), 1.4 * bytes(100));
}

TEST(Roadmap, PeopleFindTheirSeatsAmongRows) {
  std::string rings = ring(0, 0, 24, 14);
  std::string rows = "x,y,time,goal_x,goal_y\n";
  for (int row = 0; row < 8; ++row) {
    rings += ", " + ring(3, 3 + row, 21, 3.2 + row);
    for (int seat = 0; seat < 7;
         ++seat) {  // From the middle outwards, so that nobody must squeeze by.
      rows += fmt::format("1,1,{},{},{}\n", 8 * seat + row, 12 - seat * 1.2, 3.6 + row);
    }
  }
  const Simulation run = finish(Script("POLYGON (" + rings + ")", "duration = 100")
                                    .people(rows, "arrive = 'stay';speed = 1.2")
                                    .load());
  EXPECT_EQ(run.counts().settled, 56);
  for (const Person& person : run.frame().people) {
    const int row = person.id / 7;
    EXPECT_NEAR(person.x, 12 - person.id % 7 * 1.2, 0.4);
    EXPECT_NEAR(person.y, 3.6 + row, 0.25);
  }
}

TEST(Roadmap, SomeoneWhoIsPushedFromTheirPlaceGoesBackToIt) {
  std::string rows = "x,y,goal_x,goal_y\n";
  for (int k = 0; k < 30; ++k) {
    const int row = k / 6;
    rows += fmt::format("{0},{1},{0},{1}\n", 16 + k % 6, 1 + row);
  }
  Simulation run(
      Script("POLYGON (" + ring(0, 0, 40, 6) + ", " + ring(35, 2, 36, 3) + ")", "duration = 100")
          .goal("east", box(39, 0, 40, 6))
          .people(rows, "arrive = 'stay'")
          .crowd(box(0, 0, 14, 6), "count = 200;goal = 'east';pushers = 1")
          .load(),
      on(Backend::cpu));
  const Frame start = run.frame();
  run.advance(1);
  std::int64_t fewest = 30;
  play(
      run, [&](const Frame&, const Frame&) { fewest = std::min(fewest, run.counts().settled); }, 5);
  EXPECT_LT(fewest, 30);
  EXPECT_EQ(run.counts().settled, 30);
  for_each_move(start, run.frame(),
                [](const Person& a, const Person& b) { EXPECT_LT(distance(a, b), 0.6); });
}

TEST(Roadmap, OneCrowdWithManyGoalsLeavesTheRoutesOfAnotherAsTheyWere) {
  Script script(cluttered_yard(), "duration = 10");
  script.people("x,y,goal_x,goal_y\n1,1,59,39\n1,39,59,1\n");
  const Frame approved = finish(script.load()).frame();
  std::string rows = "x,y,time,goal_x,goal_y\n";
  for (int k = 1; k < 40; ++k) {
    rows += fmt::format("59,20,9,{},1\n", k);
  }
  for_each_move(approved, finish(script.people(rows).load()).frame(),
                [](const Person& a, const Person& b) { EXPECT_EQ(distance(a, b), 0); });
}

TEST(Roadmap, AGoalThatIsWalledOffIsRefusedWithItsRow) {
  std::string rows = "x,y,goal_x,goal_y\n";
  for (int k = 0; k < 30; ++k) {
    rows += fmt::format("1,1,{},5\n", k == 27 ? 15 : 1 + 0.25 * k);
  }
  const std::string halves =
      "MULTIPOLYGON ((" + ring(0, 0, 10, 10) + "), (" + ring(10.1, 0, 20, 10) + "))";
  EXPECT_THAT(Script(halves).people(rows).refusal(),
              HasSubstr("people1.csv:29: the goal (15, 5) is unreachable"));

  const Simulation run =
      finish(Script(halves, "duration = 30")
                 .crowd(box(11, 0, 20, 10), "count = 30;goal_area = '" + box(0, 0, 13, 10) + "'")
                 .load());
  EXPECT_EQ(run.counts().exited, 30);
  EXPECT_THAT(Script(halves)
                  .crowd(box(11, 0, 20, 10), "count = 3;goal_area = '" + box(0, 0, 9, 10) + "'")
                  .refusal(),
              HasSubstr("is unreachable from the area of crowd"));
}

}  // namespace
}  // namespace throng::test
