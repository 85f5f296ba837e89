#include "bench/biocrowds_experiments.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>
#include <vector>

#include "throng/simulation.hpp"

namespace throng::experiments {
namespace {

std::string slice(double from, double to) {
  return fmt::format("'POLYGON (({0} 0, {1} 0, {1} 10, {0} 10, {0} 0))'", from, to);
}

/// Runs a scene to its end, calls `visit(time, before, after)` for every step of every person, and
/// returns how many are still there.
template <class Visit>
std::int64_t for_each_step(const Scene& scene, Visit visit) {
  Simulation run(scene, {Backend::cpu, 1, "", true});
  std::vector<Person> last = run.frame().people;  // Everyone starts at once, so this is by id.
  while (!run.finished()) {
    run.advance();
    for (const Person& person : run.frame().people) {
      Person& before = last.at(static_cast<std::size_t>(person.id));
      visit(run.time(), before, person);
      before = person;
    }
  }
  return run.counts().present;
}

}  // namespace

Walk walk_corridor(const CorridorRow& row, const Setup& setup) {
  const int count = row.people / row.groups;
  const double depth = count / (10 * setup.density);
  std::string text = fmt::format(
      "format = 1\nduration = 200\nmodel = 'biocrowds'\n[world]\nwalkable = {}\n[markers]\n{}\n",
      slice(0, 40), setup.markers);
  for (int group = 0; group < row.groups; ++group) {
    text += fmt::format(
        "[[goal]]\nname = 'end {0}'\narea = {1}\n"
        "[[crowd]]\ngoal = 'end {0}'\narea = {2}\ncount = {3}\nspeed = 1.2\n{4}\n",
        group, group == 0 ? slice(39.5, 40) : slice(0, 0.5),
        group == 0 ? slice(0, depth) : slice(40 - depth, 40), count, setup.crowd);
  }
  Walk walk;
  double seconds = 0;
  for (int seed = 1; seed <= setup.runs; ++seed) {
    const Scene scene = Scene::parse(text, "corridor", {{}, {}, seed});
    walk.left += for_each_step(scene, [&](double, const Person& from, const Person& to) {
      seconds += scene.info().time_step;
      walk.speed += std::hypot(to.x - from.x, to.y - from.y);
      walk.progress += to.id < count ? to.x - from.x : from.x - to.x;
    });
  }
  return {walk.speed / seconds, walk.progress / seconds, walk.left};
}

double mean_turn(double markers_per_square_metre) {
  const std::string text = fmt::format(
      "format = 1\nduration = 30\ntime_step = {}\nmodel = 'biocrowds'\n[world]\nwalkable = {}\n"
      "[markers]\ndensity = {}\nlifetime = 0\n"
      "[[crowd]]\narea = 'POINT (2 5)'\ncount = 1\nheading = [1, 0]\nspeed = 1.2\n"
      "biocrowds = {{ bodies = false, give_way = false, stride_time = 0 }}\n",
      1.0 / 30, slice(0, 40), markers_per_square_metre);
  double turned = 0;
  int steps = 0;
  for (int seed = 1; seed <= seeds; ++seed) {
    double bearing = 0;
    for_each_step(Scene::parse(text, "field", {{}, {}, seed}),
                  [&](double, const Person& from, const Person& to) {
                    const double now = std::atan2(to.y - from.y, to.x - from.x);
                    turned += std::abs(std::remainder(now - bearing, 2 * std::numbers::pi));
                    bearing = now;
                    ++steps;
                  });
  }
  return turned / steps * 180 / std::numbers::pi;
}

std::array<Zone, 3> pass_bottleneck(const std::filesystem::path& scene, int runs) {
  constexpr std::array edges{17.0, 20.0, 26.0, 29.0};
  constexpr std::array areas{30.0, 18.0, 30.0};
  constexpr double first = 10;
  constexpr double last = 30;
  std::array<double, 3> metres{};
  std::array<double, 3> seconds{};
  for (int seed = 1; seed <= runs; ++seed) {
    const Scene loaded = Scene::load(scene, {{}, last, seed});
    for_each_step(loaded, [&](double time, const Person& from, const Person& to) {
      for (std::size_t zone = 0; zone < areas.size(); ++zone) {
        if (time > first && to.x >= edges.at(zone) && to.x < edges.at(zone + 1)) {
          metres.at(zone) += std::hypot(to.x - from.x, to.y - from.y);
          seconds.at(zone) += loaded.info().time_step;
        }
      }
    });
  }
  std::array<Zone, 3> zones;
  for (std::size_t zone = 0; zone < zones.size(); ++zone) {
    zones.at(zone) = {metres.at(zone) / seconds.at(zone),
                      seconds.at(zone) / (areas.at(zone) * (last - first) * runs)};
  }
  return zones;
}

}  // namespace throng::experiments
