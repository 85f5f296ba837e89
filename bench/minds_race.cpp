// Times 200,000 people in 64 halls with every part of minds at work, step by step beside the same
// crowd with plain `hidac`, and then the steps after half of the doors have shut.

#include <fmt/core.h>

#include <algorithm>
#include <chrono>

#include "throng/error.hpp"
#include "throng/simulation.hpp"

namespace throng {
namespace {

constexpr int halls = 8, side = 40;
constexpr double target_ratio = 1.5, target_stall = 5;

std::string box(double x, double y, double width, double height) {
  return fmt::format("(({0} {1}, {2} {1}, {2} {3}, {0} {3}, {0} {1}))", x, y, x + width,
                     y + height);
}

constexpr const char* minds = R"-(
[contagion]
[[alarm]]
name = "bell"
time = 1
area = "POLYGON ((0 0, 160 0, 160 160, 0 160, 0 0))"
[[hazard]]
name = "fire"
time = 0
at = [220, 220]
radius = 3
[[measure]]
name = "middle"
line = [[160, 0], [160, 320]]
[[place]]
name = "stall"
area = "POLYGON ((290 290, 300 290, 300 300, 290 300, 290 290))"
capacity = 20
service = [2, 5]
queue = [[301, 295], [315, 295]]
[[state]]
name = "walking"
action = "go_to"
next = [{ to = "strolling", rate = 0.01 }, { to = "queueing", rate = 0.001 }, { to = "resting", density = 5 }]
[[state]]
name = "strolling"
action = "wander"
next = [{ to = "walking", after = 5 }, { to = "walking", near = "resting" }]
[[state]]
name = "resting"
action = "wait"
next = [{ to = "walking", when = "impatient" }, { to = "walking", event = "bell" }]
[[state]]
name = "queueing"
action = "queue"
place = "stall"
next = [{ to = "walking", when = "served" }]
)-";

Scene make_scene(bool has_minds) {
  std::string parts = box(-10, 0, 9.8, halls * side) + "," + box(halls * side, 0, 10, halls * side);
  std::string doors;
  for (int column = 0; column <= halls; ++column) {
    for (int row = 0; row < halls; ++row) {
      const int x = column * side;
      const int y = row * side;
      if (column < halls) parts.append(",").append(box(x, y, side - 0.2, side - 0.2));
      if (column < halls && row > 0) parts.append(",").append(box(x + 18, y - 1, 3, 2));
      for (const int jamb : {y + 8, y + 28}) {
        parts.append(",").append(box(x - 1, jamb, 2, 4));
        doors += fmt::format("[[door]]\nname = '{0} {1}'\nline = [[{0}, {1}], [{0}, {2}]]\n",
                             x - 0.1, jamb, jamb + 4);
      }
    }
  }
  std::string text = fmt::format(
      "format = 1\nduration = 60\nmodel = 'hidac'\n[world]\nwalkable = 'MULTIPOLYGON ({})'\n",
      parts);
  for (const int x : {-10, halls * side + 5}) {
    text += fmt::format(
        "[[goal]]\nname = '{0}'\narea = 'POLYGON {1}'\n[[crowd]]\ngoal = '{0}'\ncount = "
        "100000\narea = 'POLYGON {2}'\n",
        x, box(x, 0, 5, halls * side), box(0, 0, halls * side, halls * side));
    if (has_minds)
      text +=
          "state = 'walking'\npersonality = 'ordinary'\nknowledge = 0.5\nleaders = 0.01\ncarriers "
          "= 0.01\n";
  }
  return Scene::parse(has_minds ? text + doors + minds : text, "halls");
}

double time_step(Simulation& run) {
  const auto start = std::chrono::steady_clock::now();
  run.advance();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

bool race() {
  const Scene scene = make_scene(true);
  Simulation plain(make_scene(false));
  Simulation minded(scene);
  minded.keep_events();
  constexpr int warm_up = 50, steps = 200;
  plain.advance(warm_up);
  minded.advance(warm_up);
  double without = 0;
  double with = 0;
  for (int k = 0; k < steps; ++k) {
    without += time_step(plain) / steps;
    with += time_step(minded) / steps;
  }
  const auto start = std::chrono::steady_clock::now();
  for (std::size_t door = 0; door < scene.info().doors.size(); door += 2)
    minded.shut_door(scene.info().doors[door]);
  double stall = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() +
                 time_step(minded);
  for (int k = 0; k < warm_up; ++k) stall = std::max(stall, time_step(minded));

  const Tally tally = minded.tally();
  fmt::print("{}\n{} rooms, {} doors; at the end {} panicked and {} fallen\n",
             minded.backend_note(), scene.info().cells, scene.info().doors.size(), tally.panicked,
             tally.fallen);
  for (const StageTime& stage : minded.advance_timed())
    fmt::print("  {:10}{:8.2f} ms\n", stage.stage, stage.seconds * 1000);
  fmt::print("plain {:.1f} ms a step, with minds {:.1f}: {:.2f} times; the target is at most {}\n",
             without * 1000, with * 1000, with / without, target_ratio);
  fmt::print("the longest step after doors shut is {:.1f} steps; the target is at most {}\n",
             stall / with, target_stall);
  return with / without <= target_ratio && stall / with <= target_stall;
}

}  // namespace
}  // namespace throng

int main() try { return throng::race() ? 0 : 1; } catch (const throng::Error& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 2;
}
