#include <gtest/gtest.h>

#include "support.hpp"

namespace throng::scene::test {
namespace {

std::string camera(const std::string& keys) { return "[[camera]]\nkeyframes = [" + keys + "]\n"; }

const std::string first_key = "{ at = [0, -9, 4], look_at = [9, 5, 1] }";

TEST(Look, AKeyframeKeepsWhatItLeavesOut) {
  const Spec spec = parse(
      hall + camera(first_key + ", { time = 2, focal_length = 85 }, { time = 3, at = [1, 2, 3] }"));
  const Camera::Key& last = spec.cameras.at(0).keys.at(2);
  EXPECT_EQ(spec.cameras[0].name, "camera 1");
  EXPECT_EQ(spec.cameras[0].keys[0].focal_length, 35);
  EXPECT_EQ(last.focal_length, 85);
  EXPECT_EQ(last.at, (std::array<double, 3>{1, 2, 3}));
  EXPECT_EQ(last.look_at, (std::array<double, 3>{9, 5, 1}));
}

TEST(Look, MistakesNameTheirLineAndTheWayOut) {
  const std::string block = "[[block]]\narea = 'POLYGON ((0 0, 9 0, 9 9, 0 0))'\n";
  const std::string named = camera(first_key) + "name = 'a'\n";
  for (const auto& [text, place, cause] : std::initializer_list<std::array<std::string, 3>>{
           {camera(""), ":9:", "at least one keyframe"},
           {camera("3"), ":9:", "a list of tables"},
           {camera("{ at = [0, 0, 1] }"), ":9:", "look_at = [x, y, z]"},
           {camera("{ at = [0, 0], look_at = [1, 1, 1] }"), ":9:", "a place and a height"},
           {camera("{ at = [0, 0, 1], look_at = [0, 0, 1] }"), ":9:", "where it stands"},
           {camera("{ at = [0, 6e5, 1], look_at = [0, 0, 1] }"),
            ":9:", "the scene's own coordinates"},
           {camera(first_key + ", { time = 0 }"), ":9:", "in order of time"},
           {camera(first_key + ", { time = 1, focal_length = 0.035 }"), ":9:", "from 6 to 2000 mm"},
           {camera(first_key + ", { time = 1, lookat = [1, 1, 1] }"), ":9:", "look_at"},
           {named + named, ":13:", "already a camera named"},
           {block + "colour = 'red'", ":10:", "#b5651d"},
           {block + "floor = '#-12345'", ":10:", "#b5651d"},
           {block + "height = -1", ":10:", "from 0 to 1000 m"},
           {"[[block]]\narea = 'POINT (1 1)'", ":9:", "polygons"},
           {"[look]\nsun_elevation = 0", ":9:", "from 5 to 90 degrees"},
           {"wall_height = 3", ":8:", "under [look]"}}) {
    expect_says(error_of(hall + text), "hall.toml" + place);
    expect_says(error_of(hall + text), cause);
  }
}

}  // namespace
}  // namespace throng::scene::test
