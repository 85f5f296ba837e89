// Whole evacuations of real plans, and of the stadium.

#include <gtest/gtest.h>

#include "support.hpp"

namespace throng::test {
namespace {

void expect_everyone_leaves(const Scene& scene, int people, int stride) {
  EXPECT_TRUE(scene.info().warnings.empty()) << scene.info().warnings[0];
  Simulation run(scene, on(Backend::cpu, 0));
  Inspector inspector(scene);
  inspector.supervise(run, stride);
  EXPECT_EQ(run.counts().exited, people);
  EXPECT_GE(inspector.least_clearance(), 0.169);
}

class Plan : public testing::Test {
  void SetUp() override {
    if (shared_plan("BUW.wkt").empty()) {
      GTEST_SKIP() << "../shared/data is not there";
    }
  }
};

TEST_F(Plan, AThousandLeaveAUniversityBuilding) {
  expect_everyone_leaves(
      Script::from_file(shared_plan("BUW.wkt"), "duration = 500")
          .goal("south", box(29, 8, 33, 9))
          .goal("east", box(58, 26, 59, 29))
          .crowd(box(11.6, 11.6, 55, 37), "count = 1000;goal = ['south', 'east']")
          .load(),
      1000, 1);
}

TEST_F(Plan, TwoHundredLeaveAGrandstandWithNarrowAisles) {
  expect_everyone_leaves(Script::from_file(shared_plan("arena.wkt"), "duration = 150")
                             .goal("stairs", box(50.8, 54.5, 53.2, 55.5))
                             .crowd("", "count = 200;goal = 'stairs'")
                             .load(),
                         200, 1);
}

TEST_F(Plan, FiftyThousandCrossAnEventEntranceThroughItsGates) {
  expect_everyone_leaves(Script::from_file(shared_plan("SiB2023_entrance_jupedsim.wkt"),
                                           "duration = 2400;time_step = 0.1")
                             .goal("grounds",
                                   "POLYGON ((-1815 -132, -1775 -110, -1640 -100, -1640 -200, "
                                   "-1775 -182, -1815 -167, -1815 -132))")
                             .crowd(box(-2100, -350, -1825, 0), "count = 50000;goal = 'grounds'")
                             .load(),
                         50000, 1);
}

TEST(Stadium, EmptiesThroughItsGates) {
  expect_everyone_leaves(Scene::load(THRONG_SOURCE_DIR "/scenes/stadium.toml"), 24000, 5);
}

}  // namespace
}  // namespace throng::test
