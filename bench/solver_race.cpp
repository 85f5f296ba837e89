// Races the pressure solvers on the matrices of a real crowd: `solver_race SCENE SECONDS...`.
//
// The scene runs with its own solver. From each of the given times on, every solver takes the
// pressure stage of the same steps, from the same state and the same first guess. A fourth run does
// no iteration, and its time, which is that of splatting and the rest, is taken off the others.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <exception>
#include <utility>
#include <vector>

#include "api/baked_scene.hpp"
#include "engine/device_scene.hpp"
#include "engine/upload_pressure.hpp"
#include "kernels/cpu/cpu_device.hpp"

namespace throng {
namespace {

using kernels::Stage;
using kernels::pressure::Solver;

constexpr int steps_per_race = 20;

/// Copies between two CPU devices, whose memory is the host's.
void copy_guesses(const kernels::pressure::Space& from, const kernels::pressure::Space& to) {
  const int nodes = from.occupied.capacity * kernels::strip_nodes;
  std::copy_n(from.pressure[0], nodes, to.pressure[0]);
  std::copy_n(from.pressure[1], nodes, to.pressure[1]);
}

/// A solver with a pressure grid of its own, which works on the agents of another device.
class Runner {
 public:
  Runner(const bake::Baked& scene, std::array<kernels::Step, 2> steps, Solver solver, int cap)
      : device_(kernels::make_cpu_device(0, "")) {
    bake::Pressure pressure = scene.pressure.value();
    pressure.settings.solver = solver;
    pressure.settings.max_iterations = cap;
    const engine::Uploader up(*device_, "a race");
    space_ = engine::make_pressure_space(pressure, up);
    counters_ = up.zeroed<kernels::Counters>(1);
    for (kernels::Step& step : steps) {
      step.pressure = space_;
      step.counters = counters_;
    }
    device_->prepare(steps);
  }

  void run(const kernels::Step& step, int turn) {
    const auto count = static_cast<std::size_t>(step.binned());
    const std::vector<float> x(step.work.move.x, step.work.move.x + count);
    const std::vector<float> y(step.work.move.y, step.work.move.y + count);
    copy_guesses(step.pressure, space_);
    counters_->step = step.counters->step;
    seconds_.push_back(device_->run_stage(Stage::pressure, turn));
    std::ranges::copy(x, step.work.move.x);
    std::ranges::copy(y, step.work.move.y);
  }

  /// The median time and the totals since the last call.
  std::pair<double, kernels::SolveTotals> take() {
    std::ranges::sort(seconds_);
    const double median = seconds_[seconds_.size() / 2];
    seconds_.clear();
    return {median, std::exchange(counters_->pressure, {})};
  }

 private:
  std::unique_ptr<kernels::Device> device_;
  kernels::pressure::Space space_{};
  kernels::Counters* counters_;
  std::vector<double> seconds_;
};

void report(double time, std::vector<Runner>& runners) {
  const double overhead = runners.back().take().first;
  const std::vector<std::string> names = scene::solver_names();
  for (std::size_t solver = 0; solver < names.size(); ++solver) {
    const auto [seconds, totals] = runners[solver].take();
    fmt::print(
        "{:7.1f} {:10} {:9} {:11.1f} {:9.3f} {:7}\n", time, names[solver], totals.most_nodes,
        static_cast<double>(totals.iterations) / std::max(static_cast<double>(totals.solves), 1.0),
        1000 * (seconds - overhead), totals.capped);
  }
}

void race(const bake::Baked& scene, const std::vector<double>& times) {
  const auto device = kernels::make_cpu_device(0, "");
  const engine::DeviceScene held(scene, *device);
  device->run_stage(Stage::bin, 0);
  std::vector<Runner> runners;
  for (const Solver solver : {Solver::multigrid, Solver::mprgp, Solver::sor}) {
    runners.emplace_back(scene, held.steps(), solver, 100'000);
  }
  runners.emplace_back(scene, held.steps(), Solver::sor, 0);

  fmt::print("{:>7} {:10} {:>9} {:>11} {:>9} {:>7}\n", "time", "solver", "cells", "iterations",
             "ms a step", "capped");
  int done = 0;
  for (const double time : times) {
    while (done < std::lround(time / scene.info.time_step)) {
      device->queue_step(++done % 2);
    }
    for (int step = 0; step < steps_per_race; ++step) {
      const int turn = ++done % 2;
      for (const Stage stage : kernels::all_stages) {
        for (std::size_t k = 0; stage == Stage::pressure && k < runners.size(); ++k) {
          runners[k].run(held.steps().at(turn), turn);
        }
        device->run_stage(stage, turn);
      }
    }
    report(time, runners);
  }
}

}  // namespace
}  // namespace throng

int main(int argc, char** argv) try {
  if (argc < 3) {
    fmt::print(stderr, "usage: solver_race SCENE SECONDS...\n");
    return 2;
  }
  std::vector<double> times;
  for (int argument = 2; argument < argc; ++argument) {
    times.push_back(std::stod(argv[argument]));
  }
  const auto scene = throng::api::BakedScene::of(throng::Scene::load(argv[1]));
  if (!scene->pressure) {
    fmt::print(stderr, "{}: no crowd has pressure\n", argv[1]);
    return 2;
  }
  throng::race(*scene, times);
  return 0;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
