// The keys of `biocrowds`, of markers and of strokes. Images are in tests/cli/test_images.py.

#include <gtest/gtest.h>

#include "tests/scene/support.hpp"

namespace throng::scene::test {
namespace {

/// The `keys` start on line 12.
std::string with(const std::string& keys) {
  return hall + "[[crowd]]\ncount = 1\ngoal = 'exit'\nmodel = 'biocrowds'\n" + keys + '\n';
}

std::string stroke(const std::string& path, const std::string& keys = "radius = 1\ndensity = 0") {
  return "[[stroke]]\npath = " + path + '\n' + keys + '\n';
}

TEST(MarkerKeys, EachReachesTheSpecAndStrokesAreInOrderOfTime) {
  const Spec spec = parse(with(
      "biocrowds = { bodies = false, give_way = false, range = 1, stride_time = 0, random = 0.5 }\n"
      "[markers]\ndensity = 7.5\nlifetime = 0\n" +
      stroke("[[1, 2], [3, 4]]", "time = 9\nradius = 2\ndensity = 60") + stroke("[[10, 5]]")));
  EXPECT_EQ(
      spec.crowds[0].values_in("biocrowds"),
      (kernels::ModelValues{
          {"bodies", 0}, {"give_way", 0}, {"range", 1}, {"stride_time", 0}, {"random", 0.5}}));
  EXPECT_EQ(std::pair(spec.markers.density, spec.markers.lifetime), std::pair(7.5, 0.0));
  ASSERT_EQ(spec.markers.strokes.size(), 2U);
  const Stroke& later = spec.markers.strokes[1];
  EXPECT_EQ(std::tuple(later.time, later.radius, later.density, later.path[1].x, later.path[1].y),
            std::tuple(9, 2, 60, -7, -1));
  EXPECT_TRUE(spec.warnings.empty());
}

TEST(MarkerKeys, AnErrorNamesTheLineAndTheWayOut) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"biocrowds.range = 2", "hall.toml:12: range is 2, but must be from 0.5 to 1.49 m"},
      {"bodies = false", "it belongs in a crowd's biocrowds = { ... }"},
      {"[markers]\ndensity = 1000", "hall.toml:13: density is 1000, but must be from 0 to 240"},
      {"[markers]\nwhite = 60", "hall.toml:13: white is for an image"},
      {"[markers]\nimage = 'gone.png'", "hall.toml:13:"},
      {"[markers]\nimage = 'a.png'\ndensity = 0", "add white = 15"},
      {"[markers]\nimage = 'a.png'\ncorners = [0, 0, 20, 10]",
       "hall.toml:14: corners is a list of 4"},
      {"[markers]\nimage = 'a.png'\ncorners = [[0, 10], [20, 0]]", "give the lower left"},
      {"[markers]\nimage = 'a.png'\ncorners = [[30, 0], [40, 9]]", "outside the world"},
      {stroke("[4, 5]"), "hall.toml:13: path is a list of 2, but must be a list of places"},
      {stroke("[]"), "path is an empty list"},
      {stroke("[[4, 5]]", "radius = 1"), "density = 60 to spray, or density = 0 to erase"},
      {stroke("[[4, 5]]", "radius = 0.01\ndensity = 0"), "hall.toml:14: radius is 0.01"},
      {repeat(stroke("[[-9000, 0], [9000, 0]]"), 9),
       "hall.toml:44: this stroke brings the outlines"},
      {repeat(stroke("[[4, 5]]"), 10'001), "10,001 strokes, and the limit is 10,000"}};
  for (const auto& [keys, words] : cases) {
    expect_says(error_of(with(keys)), words);
  }
}

TEST(MarkerKeys, WhatCanHaveNoEffectGetsAWarning) {
  expect_says(parse(with(stroke("[[50, 5], [60, 5]]"))).warnings.at(0), "outside the world");
  expect_says(parse(with(stroke("[[5, 5]]") + "time = 100")).warnings.at(0), "is due at 100 s");
  expect_says(parse(hall + "[markers]\n").warnings.at(0), "hall.toml:8: [markers] has no effect");
  expect_says(parse(hall + stroke("[[5, 5]]")).warnings.at(0), "[[stroke]] has no effect");
}

}  // namespace
}  // namespace throng::scene::test
