// The experiments of Bicho et al. 2012, and the scenes in scenes/biocrowds.

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "bench/biocrowds_experiments.hpp"
#include "support.hpp"

namespace throng::test {
namespace {

using namespace experiments;  // NOLINT(google-build-using-namespace)

std::filesystem::path shipped(const std::string& name) {
  return std::filesystem::path(THRONG_SOURCE_DIR) / "scenes/biocrowds" / (name + ".toml");
}

Frame frame_at(const std::string& name, double time) {
  return finish(Scene::load(shipped(name), {{}, time, {}})).frame();
}

class Table1 : public testing::TestWithParam<CorridorRow> {};

INSTANTIATE_TEST_SUITE_P(Row, Table1, testing::ValuesIn(table_1));

TEST_P(Table1, TheMeanSpeedIsThePapersAndEveryoneArrives) {
  const Walk walk = walk_corridor(GetParam(), {"biocrowds.bodies = false"});
  EXPECT_NEAR(walk.speed, GetParam().speed, 0.06);
  EXPECT_EQ(walk.left, 0);
  // People who shake on the spot would have that speed too.
  EXPECT_GT(walk.progress, 0.9 * walk.speed);
}

TEST(Biocrowds, FiniteBodiesThatStartSpreadOutWalkAsFastAsThePapers) {
  const Walk walk = walk_corridor(finite_bodies, {"radius = 0.2279", "density = 60", 1, 4});
  EXPECT_NEAR(walk.speed, finite_bodies.speed, 0.06);
  EXPECT_EQ(walk.left, 0);
}

TEST(Biocrowds, MoreMarkersGiveSmootherPathsButLessAndLessSo) {
  const std::array turns{mean_turn(7.5), mean_turn(15), mean_turn(30), mean_turn(60)};
  EXPECT_GT((turns[0] - turns[1]) / 7.5, (turns[1] - turns[2]) / 15);
  EXPECT_GT((turns[1] - turns[2]) / 15, (turns[2] - turns[3]) / 30);
  EXPECT_GT(turns[2], turns[3]);
}

TEST(Biocrowds, ABottleneckSlowsPeopleBeforeItAndNotAfter) {
  const auto [before, within, after] = pass_bottleneck(shipped("bottleneck"), 2);
  EXPECT_LT(before.speed, 0.5);
  EXPECT_NEAR(within.speed, 0.99, 0.15);
  EXPECT_NEAR(after.speed, 1.18, 0.03);
  EXPECT_GT(before.density, within.density);
  EXPECT_GT(within.density, after.density);
}

TEST(Biocrowds, OpposedGroupsFormLanes) {
  const Frame frame = frame_at("corridor", 11);
  int followers = 0;
  int met = 0;
  for (const Person& person : frame.people) {
    const Person* next = nullptr;
    const auto ahead = [&](const Person& other) {
      return (other.x - person.x) * person.facing_x + (other.y - person.y) * person.facing_y;
    };
    for (const Person& other : frame.people) {
      const bool in_line = ahead(other) > 0.95 * distance(person, other);
      next = in_line && (next == nullptr || ahead(other) < ahead(*next)) ? &other : next;
    }
    if (next != nullptr && std::abs(person.x - 20) < 5) {
      ++met;
      followers += (next->id < 200) == (person.id < 200) ? 1 : 0;
    }
  }
  EXPECT_GT(met, 150);
  EXPECT_GT(followers, 0.7 * met) << "in a mixed crowd, half would follow one of their own";
}

TEST(Biocrowds, ACrowdStandsInAnArchRoundADoor) {
  std::array<double, 5> reach{};
  for (const Person& person : frame_at("arch", 25).people) {
    if (person.x < 20) {
      const double angle = std::atan2(person.y - 10, 20 - person.x);
      double& furthest = reach.at(static_cast<std::size_t>(angle / 3.1416 * 5 + 2.5));
      furthest = std::max(furthest, std::hypot(person.x - 20, person.y - 10));
    }
  }
  EXPECT_GT(std::ranges::min(reach), 0.7 * std::ranges::max(reach));
  EXPECT_LT(std::ranges::max(reach), 8);
}

TEST(Biocrowds, PeopleKeepToAPaintedPathAndTakeADetourThatIsPaintedLater) {
  Simulation run(Scene::load(shipped("painted-path")), on(Backend::cpu));
  play(run, [](const Frame&, const Frame& now) {
    for (const Person& person : now.people) {
      const double middle = 12 + 5 * std::sin(person.x / 48 * 6.2832);
      ASSERT_TRUE(now.time > 45 || std::abs(person.y - middle) < 2.5)
          << person.id << " at " << person.x << ", " << person.y;
      ASSERT_TRUE(now.time < 48 || std::hypot(person.x - 23, person.y - 11.5) > 1.8) << person.id;
    }
  });
  EXPECT_EQ(run.counts().exited, 120);
}

TEST(Biocrowds, EveryShippedSceneEmptiesWithNoOverlap) {
  for (const std::string name : {"corridor", "crossing", "bottleneck", "arch"}) {
    const Scene scene = Scene::load(shipped(name));
    EXPECT_TRUE(scene.info().warnings.empty());
    Simulation run(scene, on(Backend::cpu));
    play(
        run, [](const Frame&, const Frame& now) { ASSERT_GE(closest_pair(now), 0.4); }, 3);
    EXPECT_EQ(run.counts().exited, scene.info().people) << name;
  }
}

}  // namespace
}  // namespace throng::test
