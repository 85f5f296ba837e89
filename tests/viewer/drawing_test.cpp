#include <dlfcn.h>
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <numeric>

#include "tests/viewer/studio.hpp"

namespace {

int draw_calls = 0;

/// Counts the calls of a function that GLEW has loaded.
template <auto& Pointer, class... Arguments>
void count_calls(void (*loaded)(Arguments...)) {
  static void (*real)(Arguments...) = nullptr;
  real = loaded;
  Pointer = [](Arguments... arguments) {
    ++draw_calls;
    real(arguments...);
  };
}

}  // namespace

// GLEW does not load this one.
extern "C" void glDrawArrays(GLenum mode, GLint first, GLsizei count) {
  ++draw_calls;
  reinterpret_cast<decltype(&glDrawArrays)>(dlsym(RTLD_NEXT, "glDrawArrays"))(mode, first, count);
}

namespace throng::viewer {
namespace {

using test::box;
using test::Script;

class Drawing : public testing::Test {
  gl::HeadlessContext context_;
};

Script square_with(int people) {
  return Script(box(-50, -50, 50, 50))
      .crowd("", fmt::format("count = {};heading = [1, 0]", people));
}

const View low_view{{0, -30, 3}, {0, 0, 0}, 50};

TEST_F(Drawing, CallsDoNotGrowWithTheCrowd) {
  count_calls<glDispatchCompute>(glDispatchCompute);
  count_calls<glDrawArraysIndirect>(glDrawArraysIndirect);
  count_calls<glMultiDrawElementsIndirect>(glMultiDrawElementsIndirect);
  for (const int people : {1, 20'000}) {
    Studio studio(square_with(people));
    draw_calls = 0;
    studio.shoot({low_view});
    // Density 2; three shadow maps of 5 each; the picture 6.
    EXPECT_EQ(draw_calls, 23) << people;
  }
}

TEST_F(Drawing, OnlyThoseInViewAreDrawnAndTheFarOnesCoarsely) {
  Studio studio(square_with(10'000));
  studio.shoot({{{0, -30, 1.7F}, {0, 0, 1}, 50}});
  const CrowdDrawer::Counts counts = studio.renderer.counts();
  // A wedge of 80 m with a half angle whose tangent is 0.36, and a margin for bodies, at 1 a square
  // metre.
  EXPECT_NEAR(std::accumulate(counts.begin(), counts.end(), 0U), 2520, 150);
  EXPECT_GT(counts[0], 0U);
  EXPECT_TRUE(std::ranges::is_sorted(counts));
  studio.shoot({{{0, -60, 3}, {0, -90, 0}}});
  EXPECT_EQ(studio.renderer.counts(), CrowdDrawer::Counts{});
}

TEST_F(Drawing, LevelsOfDetailLookLikeEveryoneInFull) {
  Studio studio(square_with(2500));
  Studio empty(square_with(0));
  for (const View& view : {low_view, View{{0, -70, 45}, {0, 0, 0}, 60}}) {
    Shot shot{view, 0, Colouring::crowd};
    const Image nobody = empty.shoot(shot);
    const Image quick = studio.shoot(shot);
    shot.draws_all = true;
    const Image full = studio.shoot(shot);
    const auto blueness = [&](const Image& image) {
      double sum = 0;
      for (std::size_t k = 0; k < image.rgb.size(); k += 3)
        sum += (image.rgb[k + 2] - image.rgb[k]) - (nobody.rgb[k + 2] - nobody.rgb[k]);
      return sum;
    };
    EXPECT_NEAR(blueness(quick) / blueness(full), 1, 0.15) << view.eye.z;
    EXPECT_LT(pixels_apart(quick, full, 60), pixels_apart(nobody, full, 60) / 3);
  }
}

TEST_F(Drawing, AWallStandsAsHighAsItIsToldAndThrowsItsShadowAwayFromTheSun) {
  const auto pillar = [](const std::string& look) {
    return Studio(Script("POLYGON (" + test::ring(-10, -10, 10, 10) + ", " +
                         test::ring(-1, -1, 1, 1) + ")")
                      .add("[look];sun_elevation = 45;" + look))
        .shoot({{{0, 0, 1000}, {0, 0, 0}, 1800}});
  };
  // 16 pixels a metre.
  const auto brightness = [](const Image& image, double x) {
    return image.rgb[(108 * 320 + static_cast<std::size_t>(160 + 16 * x)) * 3 + 1];
  };
  const Image from_west = pillar("sun_direction = 180;wall_height = 4");
  EXPECT_LT(brightness(from_west, 4.5), brightness(from_west, 5.5) - 30);
  EXPECT_LT(brightness(from_west, 1.5), brightness(from_west, -1.5) - 30);
  const Image from_east = pillar("sun_direction = 0;wall_height = 2");
  EXPECT_LT(brightness(from_east, -2.5), brightness(from_east, -3.5) - 30);
}

TEST(Set, ABlockThatIsAHolesOwnOutlineCounts) {
  const std::string hole = "(1 1, 5 2, 1.5 2.2, 1 1)";
  const Scene scene = Script("POLYGON (" + test::ring(0, 0, 9, 9) + ", " + hole + ")")
                          .add("[[block]];height = 7;area = 'POLYGON (" + hole + ")'")
                          .load();
  EXPECT_EQ(figure::make_set(scene.info()).tallest, 7);
}

TEST_F(Drawing, HazeHidesWhatIsFarAndEdgesAreSmooth) {
  const View view{{0, -80, 40}, {0, 0, 0}, 35};
  const auto spread = [&](const std::string& look) {
    const Image image = Studio(square_with(2000).add("[look];" + look)).shoot({view});
    const auto [darkest, brightest] = std::ranges::minmax(image.rgb);
    return brightest - darkest;
  };
  EXPECT_LT(spread("visibility = 60"), spread("visibility = 1e6") / 3);

  // A slanted edge between two flat colours has pixels of the shades between.
  const Image image = Studio(Script(box(-50, -50, 50, 50))
                                 .add("[[block]];floor = '#000000';area = 'POLYGON ((-50 -3, 50 3, "
                                      "50 50, -50 50, -50 -3))'")
                                 .add("[[block]];floor = '#ffffff';area = 'POLYGON ((-50 -3, -50 "
                                      "-50, 50 -50, 50 3, -50 -3))'"))
                          .shoot({{{0, 0, 20}, {0, 0, 0}, 35}});
  EXPECT_GT(std::ranges::count_if(image.rgb, [](int value) { return value > 80 && value < 190; }),
            300);
}

TEST_F(Drawing, AnObstacleIsDrawnWhereTheSimulationHasIt) {
  const Script script =
      Script(box(-10, -6, 10, 6), "duration = 9")
          .crowd("", "count = 300;goal_area = '" + box(-10, -6, 10, 6) + "';arrive = 'stay'")
          .add("[[obstacle]];shape = '" + box(-2, -0.5, 2, 0.5) + "';loop = true")
          .add(
              "keyframes = [{ time = 1, at = [-3, 0] }, { time = 4, at = [0, 1], angle = 70 }, { "
              "time = 7, at = [-3, 0], angle = 0 }]");
  Studio studio(script);
  for (const double time : {3.0, 8.8}) {
    studio.crowd.show(time);
    const glm::vec4 pose = figure::pose_of(studio.playback.info().set.obstacles[0], time, {});
    float nearest = 9;
    for (const auto& [id, person] : studio.crowd.everyone()) {
      const glm::vec2 own = (glm::vec2(person.x, person.y) - glm::vec2(pose)) *
                            glm::mat2(pose.z, pose.w, -pose.w, pose.z);
      nearest = std::min(nearest, std::max(std::abs(own.x) - 2, std::abs(own.y) - 0.5F));
    }
    EXPECT_NEAR(nearest, 0.25, 0.2);
    const Image image = studio.shoot({{{pose.x, pose.y, 30}, {pose.x, pose.y, 0}}, time});
    const std::size_t middle = std::size_t{100 * 320 + 160} * 3;
    EXPECT_GT(image.rgb[middle], 2 * image.rgb[middle + 1]);
  }
}

}  // namespace
}  // namespace throng::viewer
