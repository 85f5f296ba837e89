#include "viewer/play/camera.hpp"

#include <gtest/gtest.h>

#include "tests/engine/support.hpp"
#include "viewer/geometry.hpp"

namespace throng::viewer {
namespace {

TEST(Camera, PassesThroughItsKeysSmoothlyAndHoldsBetweenEqualOnes) {
  const Camera camera{"",
                      {{1, {0, 0, 2}, {0, 9, 0}, 20},
                       {3, {4, 0, 2}, {0, 9, 0}, 80},
                       {4, {10, 0, 2}, {0, 9, 0}, 80},
                       {9, {10, 0, 2}, {0, 9, 0}, 80}}};
  const auto x_at = [&](double time) { return figure::view_at(camera, time, {}).eye.x; };
  for (const auto& [time, x] : {std::pair{0.0, 0}, {1, 0}, {3, 4}, {4, 10}, {4.5, 10}, {99, 10}})
    EXPECT_FLOAT_EQ(x_at(time), x);
  EXPECT_NEAR((x_at(3) - x_at(2.99)) / 0.01, (x_at(3.01) - x_at(3)) / 0.01, 0.2);
  EXPECT_FLOAT_EQ(figure::view_at(camera, 3, {}).focal_length, 80);
}

TEST(Camera, ALensOf18MillimetresSeesARightAngle) {
  const View view{{0, 0, 10}, {0, 0, 0}, 18};
  EXPECT_NEAR(view.ground_under({0, 50}, {200, 100})->x, -10, 1e-4);
  EXPECT_NEAR(view.ground_under({100, 0}, {200, 100})->y, 5, 1e-4);
}

TEST(Camera, TheOverviewHoldsAWorldOfAnyShapeAndNearlyFillsThePicture) {
  for (const auto& [width, height] : {std::pair{20, 10}, {3, 300}, {2000, 1500}}) {
    const Scene scene = test::Script(test::box(7000, 100, 7000 + width, 100 + height)).load();
    for (const Size size : {Size{1280, 720}, Size{500, 900}}) {
      const View view = figure::overview(scene.info(), size);
      float outermost = 0;
      for (std::size_t k = 0; k < 8; ++k) {
        const glm::vec3 corner(Box::of(scene.info()).corners()[k / 2], k % 2 * 2);
        const glm::vec3 seen =
            (corner - view.eye) * glm::mat3(view.right(), view.up(), view.ahead());
        const glm::vec2 share = glm::abs(glm::vec2(seen) / seen.z) * 2.0F *
                                view.magnification(size) / glm::vec2(size.width, size.height);
        outermost = std::max({outermost, share.x, share.y});
      }
      EXPECT_NEAR(outermost, 0.94, 0.001);
    }
  }
}

}  // namespace
}  // namespace throng::viewer
