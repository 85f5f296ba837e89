#include "cli/plaza.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <string_view>

namespace throng::cli {
namespace {

constexpr double density = 2;       // People a square metre.
constexpr double time_step = 0.04;  // Seconds.

// Metres. An apron lies beyond each end of the square, and its outer strip is the exit.
constexpr int smallest_side = 5;
constexpr int pillar_pitch = 25, pillar_side = 1, pillar_margin = 2;
constexpr int apron = 10, exit_depth = 5;

std::string box(int x, int y, int width, int height) {
  return fmt::format("({0} {1}, {2} {1}, {2} {3}, {0} {3}, {0} {1})", x, y, x + width, y + height);
}

std::string floor_rings(int side) {
  std::string rings = box(-apron, 0, side + 2 * apron, side);
  for (int y = pillar_pitch; y < side - pillar_margin; y += pillar_pitch) {
    for (int x = pillar_pitch; x < side - pillar_margin; x += pillar_pitch) {
      rings += ", " + box(x, y, pillar_side, pillar_side);
    }
  }
  return rings;
}

std::string stream(std::string_view compass, int exit_x, int side, std::int64_t people) {
  constexpr std::string_view tables = R"toml(
[[goal]]
name = "{0}"
area = "POLYGON ({1})"

[[crowd]]
name = "{0}bound"
goal = "{0}"
area = "POLYGON ({2})"
count = {3}
speed = 1.34
radius = 0.2
)toml";
  return fmt::format(tables, compass, box(exit_x, 0, exit_depth, side), box(0, 0, side, side),
                     people);
}

}  // namespace

Scene make_plaza(std::int64_t people, std::int64_t steps, const SceneOverrides& overrides) {
  const double area = static_cast<double>(people) / density;
  const int side = std::max(static_cast<int>(std::ceil(std::sqrt(area))), smallest_side);
  std::string text = fmt::format("format = 1\nduration = {:.2f}\ntime_step = {}\n",
                                 static_cast<double>(steps) * time_step, time_step);
  text += fmt::format("[world]\nwalkable = \"POLYGON ({})\"\n", floor_rings(side));
  text += stream("west", -apron, side, people / 2);
  text += stream("east", side + apron - exit_depth, side, people - people / 2);
  return Scene::parse(text, "plaza", overrides);
}

}  // namespace throng::cli
