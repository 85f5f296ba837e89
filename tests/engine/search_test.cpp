// The grid and the index of walls, against brute force.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <random>
#include <set>

#include "api/baked_scene.hpp"
#include "engine/device_scene.hpp"
#include "kernels/cpu/cpu_device.hpp"
#include "kernels/space/neighbours.hpp"
#include "support.hpp"

namespace throng::test {
namespace {

using kernels::Float2;

/// Bins `people` points, of which half lie on or a bit beside the edges of cells or of the world.
void check_neighbours(double width, double height, int people, std::mt19937& random) {
  SCOPED_TRACE(fmt::format("{} x {}", width, height));
  const auto scene = api::BakedScene::of(
      Script(box(0, 0, width, height))
          .crowd("", fmt::format("rate = 1e6;count = {};radius = 0.1;heading = [1, 0]", people))
          .load());
  const auto device = kernels::make_cpu_device(2, "");
  engine::DeviceScene held(*scene, *device);
  held.storage.resize({people, people}, 0, 0);
  const kernels::Step& step = held.steps()[0];
  const world::Box& bounds = scene->ground.region().box();
  const auto coordinate = [&](double low, double high, float corner) {
    auto value = static_cast<float>(std::uniform_real_distribution(low, high)(random));
    if (random() % 2 == 0) {
      value = corner + std::round((value - corner) / kernels::cell_size) * kernels::cell_size;
      value = std::nextafter(value, value + static_cast<float>(random() % 3) - 1);
    }
    return std::clamp(value, static_cast<float>(low), static_cast<float>(high));
  };
  for (int slot = 0; slot < people; ++slot) {
    step.previous.id[slot] = slot;
    step.previous.leg[slot] = slot % 10 == 0 ? kernels::gone : 0;
    step.previous.position.set(slot,
                               {coordinate(bounds.low.x, bounds.high.x, step.grid.shape.corner.x),
                                coordinate(bounds.low.y, bounds.high.y, step.grid.shape.corner.y)});
  }
  step.counters->filled = people;
  device->run_stage(kernels::Stage::bin, 0);
  ASSERT_EQ(step.binned(), people - (people + 9) / 10);

  for (int slot = 0; slot < step.binned(); slot += 1 + people / 1000) {
    const Float2 centre = step.agents.position[slot];
    const int rings = 1 + slot % 2;

    const auto near = [&](Float2 other) {
      return std::hypot(double{other.x} - centre.x, double{other.y} - centre.y) <
             rings * double{kernels::cell_size} - kernels::cell_blur / 4;
    };
    std::multiset<int> expected;
    for (int id = 0; id < people; ++id) {
      if (id % 10 != 0 && id != step.agents.id[slot] && near(step.previous.position[id])) {
        expected.insert(id);
      }
    }
    const auto is_near = [&](int other) { return near(step.agents.position[other]); };
    std::multiset<int> found;
    for_each_neighbour(step.grid, kernels::on_ground(centre), slot, rings, is_near,
                       [&](const auto& other, bool) { found.insert(step.agents.id[other.slot]); });
    ASSERT_EQ(found, expected);
    expected.insert(step.agents.id[slot]);

    // The runs for 16 SIMD lanes, which may span several rows.
    const auto cell = [&](int at) { return cell_of(step.grid.shape, site_of(step.agents, at)); };
    const int first = slot / 16 * 16;
    kernels::Runs runs(step.grid, cell(first), cell(std::min(first + 16, step.binned()) - 1),
                       rings);
    for (found.clear(); runs.advance(); ++runs.begin) {
      if (is_near(runs.begin)) {
        found.insert(step.agents.id[runs.begin]);
      }
    }
    ASSERT_EQ(found, expected);
  }
}

TEST(Search, NeighbourSetsEqualBruteForceInAwkwardWorlds) {
  std::mt19937 random(1);
  check_neighbours(0.3, 0.3, 40, random);
  check_neighbours(1.5, 1.5, 100, random);
  check_neighbours(3, 4.5, 200, random);
  check_neighbours(4.4999, 3.0001, 200, random);
  check_neighbours(0.4, 97.3, 300, random);
  check_neighbours(9999.9, 0.7, 9000, random);
  check_neighbours(331.7, 289.1, 40000, random);
}

TEST(Search, NearestWallsAndLinesOfSightEqualBruteForce) {
  std::mt19937 random(2);
  std::string rings = ring(0, 0, 20, 20) + ", (1 17, 19 18, 19 18.03, 1 17.02, 1 17)";
  for (int row = 0; row < 20; ++row) {
    for (const double x : {1.0, 11.0}) {
      rings += ", " + ring(x, 1 + 0.75 * row, x + 8.5 - 0.4 * (row % 7), 1.1 + 0.75 * row);
    }
  }
  const auto scene = api::BakedScene::of(Script("POLYGON (" + rings + ")").load());
  const world::Ground& ground = scene->ground;
  std::uniform_real_distribution<float> anywhere(-10, 10);
  std::uniform_real_distribution<float> nearby(-2.1F, 2.1F);
  int hidden = 0;
  for (int trial = 0; trial < 50000; ++trial) {
    const Float2 from{anywhere(random), anywhere(random)};
    const Float2 sight{nearby(random), nearby(random)};
    float nearest = 3;
    bool blocked = false;
    for (const kernels::Segment& wall : ground.walls()) {
      const Float2 a = Float2{wall.ax, wall.ay} - from;
      const Float2 b = Float2{wall.bx, wall.by} - from;
      nearest = std::min(nearest, length(world::offset_from(wall, from)));
      blocked = blocked || (cross(sight, a) * cross(sight, b) < 0 &&
                            cross(a, b) * cross(a - sight, b - sight) < 0);
    }
    ASSERT_NEAR(ground.clearance(from, 3), nearest, 1e-5);
    if (ground.contains(from)) {
      ASSERT_EQ(ground.in_sight(from, from + sight), !blocked);
      hidden += blocked ? 1 : 0;
    }
  }
  EXPECT_GT(hidden, 10000);
}

}  // namespace
}  // namespace throng::test
