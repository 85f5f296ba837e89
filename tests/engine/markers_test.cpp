// The markers themselves: their pattern, their owners, and the paint.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>
#include <map>
#include <random>

#include "api/baked_scene.hpp"
#include "engine/device_scene.hpp"
#include "kernels/cpu/cpu_device.hpp"
#include "kernels/models/biocrowds/claim.hpp"
#include "kernels/stages/spawn.hpp"
#include "reference/markers.hpp"
#include "support.hpp"

namespace throng::test {
namespace {

using kernels::Float2;
using kernels::Stage;
using reference::Vec;
using Owners = std::map<std::pair<double, double>, int>;

/// A scene on the CPU, in its first step and ready to steer.
class Steering {
 public:
  explicit Steering(const Script& script, const std::string& simd = "")
      : scene(api::BakedScene::of(script.load())),
        device_(kernels::make_cpu_device(2, simd)),
        held_(*scene, *device_) {
    run(Stage::bin);
    run(Stage::decide);
  }

  void run(Stage stage) { device_->run_stage(stage, 0); }
  [[nodiscard]] const kernels::Step& step() const { return held_.steps()[0]; }

  [[nodiscard]] std::vector<Vec> markers(Vec centre, double range) const {
    const reference::Setting setting(*scene);
    return reference::MarkerField(setting, scene->markers.value().canvas, 0).near(centre, range);
  }

  /// The ids that the kernel's own search finds.
  [[nodiscard]] Owners owners() const {
    namespace bio = kernels::biocrowds;
    Owners owners;
    bio::for_each_cell_near(step(), 0, step().binned(), [&](int cell, const bio::Rivals& rivals) {
      bio::for_each_marker(step(), kernels::Team<kernels::OneLane>{0, 1, true},
                           bio::deal_of(step()), cell, rivals, [&](Float2 marker, int slot) {
                             if (slot != bio::nobody) {
                               const Owners::key_type place{marker.x, marker.y};
                               EXPECT_TRUE(owners.emplace(place, step().agents.id[slot]).second);
                             }
                           });
    });
    return owners;
  }

  const std::shared_ptr<const bake::Baked> scene;

 private:
  std::unique_ptr<kernels::Device> device_;
  engine::DeviceScene held_;
};

bool crosses_a_wall(const bake::Baked& scene, Vec from, Vec to) {
  return std::ranges::any_of(scene.ground.walls(), [&](const kernels::Segment& wall) {
    const Vec a{wall.ax, wall.ay};
    const Vec b{wall.bx, wall.by};
    return outer(b - a, from - a) * outer(b - a, to - a) < 0 &&
           outer(to - from, a - from) * outer(to - from, b - from) <= 0;
  });
}

Script field(const std::string& markers) {
  return Script(box(-15, -15, 15, 15), "duration = 60;model = 'biocrowds'")
      .add("[markers];" + markers);
}

TEST(Markers, OwnershipEqualsBruteForce) {
  const std::string walls = fmt::format("POLYGON ({}, {}, (2 2, 5.1 2.7, 2.2 2.1, 2 2))",
                                        ring(-9, -7, 9, 7), ring(-3, -6, -2.98, 4));
  int hidden_from_nearest = 0;
  for (const int people : {1, 25, 200, 900}) {
    const Steering steering(
        Script(walls, fmt::format("duration = 1;seed = {};model = 'biocrowds'", people))
            .add("[[stroke]];path = [[-8, -5], [6, 3]];radius = 1.5;density = 70")
            .add("[[stroke]];path = [[4, -3]];radius = 2;density = 0")
            .crowd("", fmt::format("count = {};heading = [1, 0];radius = 0.15", people))
            .crowd("", "count = 5;heading = [0, 1];model = 'hidac'"));
    const kernels::Agents& agents = steering.step().agents;
    Owners expected;
    for (const Vec marker : steering.markers({}, 10)) {
      std::map<std::pair<double, int>, bool> sight;
      for (int slot = 0; slot < steering.step().binned(); ++slot) {
        const Vec place = reference::widen(agents.position[slot]);
        if ((marker - place).norm() < 1.25) {
          sight[{(marker - place).norm(), agents.id[slot]}] =
              !crosses_a_wall(*steering.scene, place, marker);
        }
      }
      const auto owner = std::ranges::find_if(sight, [](const auto& one) { return one.second; });
      if (owner != sight.end()) {
        expected[{marker.x, marker.y}] = owner->first.second;
        hidden_from_nearest += owner != sight.begin() ? 1 : 0;
      }
    }
    Owners found = steering.owners();
    std::erase_if(
        found, [](const auto& one) { return std::hypot(one.first.first, one.first.second) >= 10; });
    EXPECT_GT(expected.size(), 100U);
    EXPECT_EQ(found, expected) << people;
  }
  EXPECT_GT(hidden_from_nearest, 10);
}

TEST(Markers, ATieGoesToTheLowerIdInEveryInstructionSet) {
  const Script script = field("").people("x,y\n0,0\n5,5\n", "heading = [0, 1]");
  for (const std::string& simd : inspect_machine().simd) {
    for (const float side : {-0.25F, 0.25F}) {
      // Two people stand mirrored about a marker. Person 1 then moves off it by a hair.
      const auto weight_of_0 = [&](float hair) {
        Steering steering(script, simd);
        const kernels::Step& step = steering.step();
        const Vec marker = steering.markers({3, 3}, 0.3).at(0);
        for (const int id : {0, 1}) {
          const float x = static_cast<float>(marker.x) + (id == 0 ? side : -side * (1 + hair));
          kernels::enter(step.previous, id,
                         {{id, 0, 0, 0, 1}, id, {x, static_cast<float>(marker.y)}, 0.2F, 0, 0});
        }
        for (const Stage stage : {Stage::bin, Stage::decide, Stage::steer}) {
          steering.run(stage);
        }
        return kernels::own_scratch<kernels::biocrowds::Claims>(step)
            .weight[step.agents.id[0] == 0 ? 0 : 1];
      };
      EXPECT_EQ(weight_of_0(0), weight_of_0(1e-5F)) << simd << side;
      EXPECT_GT(weight_of_0(0), weight_of_0(-1e-5F)) << simd << side;
    }
  }
}

TEST(Markers, AreBlueNoiseOfTheDensityAskedFor) {
  for (const double density : {2.0, 7.5, 15.0, 60.0, 240.0}) {
    const Steering steering(
        field(fmt::format("density = {}", density)).crowd("", "count = 1;heading = [1, 0]"));
    std::vector<Vec> markers = steering.markers({}, 9);
    std::erase_if(markers,
                  [](Vec at) { return std::min(at.x, at.y) < -6 || std::max(at.x, at.y) >= 6; });
    EXPECT_EQ(std::ssize(markers), std::lround(density * 144));
    Frame frame;
    for (const Vec marker : steering.markers({}, 8)) {
      frame.people.push_back({0, marker.x, marker.y});
    }
    // Of as many points thrown at random, the closest two would be a hundredth of a spacing apart.
    EXPECT_GT(closest_pair(frame) * std::sqrt(density), 0.45) << density;
  }
}

TEST(Markers, ALoneWalkersMeanMotionVectorIsThatOfEquation8) {
  for (const double range : {0.75, 1.25, 1.49}) {
    // So fast a walker moves by the whole of the motion vector.
    Simulation run(
        Script(box(0, 0, 900, 60), "duration = 180;time_step = 0.1;model = 'biocrowds'")
            .people("x,y\n5,30\n", fmt::format("heading = [1, 0];speed = 10;biocrowds = {{range = "
                                               "{}, bodies = false, give_way = false}}",
                                               range))
            .load(),
        on(Backend::cpu));
    run.advance(1800);
    const double log = std::log(1 + range);
    const double expected = (range * range - 2 * range + 2 * log) / (range - log) / 4;
    const Person walker = run.frame().people.at(0);
    EXPECT_NEAR((walker.x - 5) / 1800, expected, 0.01 * expected) << range;
    EXPECT_NEAR((walker.y - 30) / 1800, 0, 0.01 * expected) << range;
  }
}

TEST(Markers, CostNextToNoMemoryOnASquareKilometre) {
  const auto bytes = [](const std::string& model) {
    return Simulation(Script(box(0, 0, 1000, 1000), "duration = 1;model = '" + model + "'")
                          .add("[[stroke]];path = [[0, 0], [1000, 1000]];radius = 3;density = 60")
                          .crowd("", "count = 1000;heading = [1, 0]")
                          .load(),
                      on(Backend::cpu))
        .bytes_allocated();
  };
  // Its 15 million markers would take 120 MB.
  EXPECT_LT(bytes("biocrowds") - bytes("hidac"), 4'000'000);
}

TEST(Canvas, HoldsTheLastStrokeOverEachPixel) {
  std::mt19937 random(5);  // NOLINT(cert-msc32-c,cert-msc51-cpp)
  const auto within = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  };
  bake::Canvas canvas({{-3, -6}, 50, 37}, 15);
  std::vector<scene::Stroke> strokes;
  for (int k = 0; k < 30; ++k) {
    const world::Point from{within(-20, 90), within(-20, 70)};
    const world::Point to{within(-20, 90), within(-20, 70)};
    strokes.push_back({0, {from, to}, within(0.2, k < 4 ? 25 : 2), k % 3 == 0 ? 0.0 : k});
    canvas.paint(strokes.back());
  }
  for (int pixel = 0; pixel < 300 * 222; ++pixel) {
    const int row = pixel / 300;
    const Vec middle{-3 + (pixel % 300 + 0.5) / 4, -6 + (row + 0.5) / 4};
    double density = 15;
    for (const scene::Stroke& stroke : strokes) {
      const Vec nearest = reference::closest_point({stroke.path[0].x, stroke.path[0].y},
                                                   {stroke.path[1].x, stroke.path[1].y}, middle);
      density = (nearest - middle).norm() <= stroke.radius ? stroke.density : density;
    }
    ASSERT_EQ(canvas.quota_at(pixel % 300, row), density * 144) << middle.x << ' ' << middle.y;
  }
}

TEST(Canvas, LaysAnImageTheRightWayUpAndAveragesItsDetail) {
  bake::Canvas canvas({{0, 0}, 16, 16}, 10);
  canvas.paint(scene::MarkerImage{
      "", {2, 2, {{255, 255}, {0, 255}, {51, 255}, {255, 0}}}, {2, 2}, {22, 12}, 50});
  EXPECT_EQ(canvas.quota_at(8, 47), 50 * 144);
  EXPECT_EQ(canvas.quota_at(48, 28), 0);
  EXPECT_EQ(canvas.quota_at(47, 27), 10 * 144);
  EXPECT_EQ(canvas.quota_at(87, 8), 10 * 144) << "transparent";
  EXPECT_EQ(canvas.quota_at(8, 48), 10 * 144) << "outside";

  scene::MarkerImage stripes{"", {64, 1, {}}, {0, 0}, {4, 4}, 80};
  for (int column = 0; column < 64; ++column) {
    stripes.pixels.pixels.push_back({static_cast<std::uint8_t>(column % 4 == 0 ? 255 : 0), 255});
  }
  canvas.paint(stripes);
  EXPECT_EQ(canvas.quota_at(5, 5), 20 * 144);
}

}  // namespace
}  // namespace throng::test
