#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "support.hpp"

namespace throng::test {
namespace {

TEST(Overlays, ARouteGoesThroughTheDoorAndEachStopToTheGoal) {
  const Scene scene = Script(room_with_door(10, 1))
                          .goal("corner", box(0, 9, 1, 10))
                          .goal("exit", box(14, 0, 15, 1))
                          .people("x,y\n1,1\n2,1\n", "goal = 'exit';via = ['corner']")
                          .load();
  for (const Backend backend : {Backend::cpu, Backend::reference}) {
    const auto routes = Simulation(scene, on(backend)).routes({1, 77});
    ASSERT_EQ(routes.size(), 1U);
    for (const Point stop : {Point{2, 1}, {0.8, 9}, {10.1, 5}, {14, 1}}) {
      EXPECT_TRUE(std::ranges::any_of(routes[0], [&](Point at) {
        return std::hypot(at.x - stop.x, at.y - stop.y) < 0.8;
      })) << stop.x;
    }
    EXPECT_NEAR(0.4 * static_cast<double>(routes[0].size()), 24, 2);
  }
}

TEST(Overlays, MarkersFollowThePaintAndKeepToWalkableGround) {
  Simulation run(Script("POLYGON (" + ring(100, 0, 120, 10) + ", " + ring(101, 1, 109, 9) + ")",
                        "duration = 9;model = 'biocrowds'")
                     .crowd("", "count = 1;heading = [1, 0]")
                     .load(),
                 on(Backend::cpu));
  EXPECT_NEAR(static_cast<double>(run.markers({110, 5}, 1e9).size()), 15 * (200 - 64), 60);
  run.paint({{{115, 5}}, 3, 0});
  EXPECT_EQ(run.markers({115, 5}, 2.8).size(), 0U);
  EXPECT_EQ(run.markers({-900, 5}, 50).size(), 0U);
}

TEST(Overlays, InstancesAreTheFrameByIdOnEveryBackEnd) {
  const Scene scene = busy_scene().load();
  for (const Backend backend : {Backend::cpu, Backend::reference}) {
    Simulation run(scene, on(backend));
    run.advance(60);
    std::vector<Instance> instances(static_cast<std::size_t>(scene.info().people),
                                    {.activity = Activity::fallen});
    run.write_instances(instances.data());
    for (const Person& person : run.frame().people) {
      const Instance found = std::exchange(instances.at(static_cast<std::size_t>(person.id)), {});
      EXPECT_NEAR(found.x + scene.info().origin.x, person.x, 1e-5);
      EXPECT_EQ(std::tuple(found.left_y, found.influence, found.activity),
                std::tuple(person.left_y, person.influence, person.activity));
    }
    EXPECT_EQ(std::ranges::count(instances, Activity::absent, &Instance::activity),
              scene.info().people);
  }
}

}  // namespace
}  // namespace throng::test
