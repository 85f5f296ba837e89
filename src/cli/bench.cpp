#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <numeric>
#include <utility>

#include "base/output_file.hpp"
#include "cli/bench_result.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/plaza.hpp"
#include "cli/progress.hpp"
#include "cli/setup_progress.hpp"
#include "cli/stopwatch.hpp"
#include "cli/words.hpp"
#include "throng/error.hpp"

namespace throng::cli {
namespace {

std::string processor_name() {
  std::ifstream facts("/proc/cpuinfo");
  for (std::string line; std::getline(facts, line);) {
    const std::size_t colon = line.find(": ");
    if (line.starts_with("model name") && colon != std::string::npos) return line.substr(colon + 2);
  }
  return "unknown";
}

/// Percentiles are by nearest rank, so each is a time that was measured.
Timing summarise(std::string name, std::vector<double> seconds) {
  std::ranges::sort(seconds);
  const auto percentile = [&](std::size_t percent) {
    return seconds[(seconds.size() * percent + 99) / 100 - 1];
  };
  const double total = std::accumulate(seconds.begin(), seconds.end(), 0.0);
  return {std::move(name), total / static_cast<double>(seconds.size()), percentile(50),
          percentile(99)};
}

/// Calls `take_step` for each step to be timed.
template <class TakeStep>
void for_each_step(Simulation& simulation, std::int64_t steps, std::string_view what,
                   TakeStep take_step) {
  Progress progress;
  for (std::int64_t step = 1; step <= steps && !simulation.finished(); ++step) {
    take_step();
    if (progress.due()) progress.show(static_cast<double>(step) / static_cast<double>(steps), what);
  }
}

void time_whole_steps(Simulation& simulation, std::int64_t steps, BenchResult& result) {
  simulation.advance(warm_up_steps);
  const Counts before = simulation.counts();
  result.agents = before.present;
  std::vector<double> seconds;
  for_each_step(simulation, steps, "timing whole steps", [&] {
    const Stopwatch stopwatch;
    simulation.advance();
    seconds.push_back(stopwatch.seconds());
    result.agents = std::max(result.agents, simulation.counts().present);
  });
  if (seconds.empty() || result.agents == 0) {
    throw InputError(
        fmt::format("{}: nothing to time: {} after the warm-up of {} steps", result.scene,
                    seconds.empty() ? "the run is over" : "nobody is present", warm_up_steps));
  }
  result.warm_up_steps = warm_up_steps;
  result.steps = std::ssize(seconds);
  result.step = summarise("step", std::move(seconds));
  result.agent_steps_per_second =
      static_cast<double>(simulation.counts().agent_steps - before.agent_steps) /
      (result.step.mean * static_cast<double>(result.steps));
  result.bytes = simulation.bytes_allocated();
  result.state_hash = simulation.state_hash();
}

std::vector<Timing> time_stages(Simulation& simulation, std::int64_t steps) {
  simulation.advance(warm_up_steps);
  std::vector<std::pair<std::string, std::vector<double>>> samples;
  for_each_step(simulation, steps, "timing stages", [&] {
    const std::vector<StageTime> stages = simulation.advance_timed();
    samples.resize(stages.size());
    for (std::size_t i = 0; i < stages.size(); ++i) {
      samples[i].first = stages[i].stage;
      samples[i].second.push_back(stages[i].seconds);
    }
  });
  std::vector<Timing> timings;
  for (auto& [name, seconds] : samples) timings.push_back(summarise(name, std::move(seconds)));
  return timings;
}

/// Timing a stage means waiting for it, which slows the step. So the same steps are run twice:
/// whole for the rate, and then a stage at a time.
BenchResult measure(const BenchRequest& request) {
  BenchResult result;
  result.scene = request.scene ? request.scene->string() : "plaza";
  std::optional<SetupProgress> progress(std::in_place, result.scene);
  const Stopwatch setup;
  const Scene scene =
      request.scene ? Scene::load(*request.scene, request.overrides)
                    : make_plaza(request.people, warm_up_steps + request.steps, request.overrides);
  print_warnings(scene.info());
  {
    Simulation whole(scene, request.backend);
    result.setup_seconds = setup.seconds();
    progress.reset();
    print_warnings(whole);
    result.backend = whole.backend();
    result.hardware = whole.backend_note();
    time_whole_steps(whole, request.steps, result);
  }
  progress.emplace(result.scene);
  Simulation staged(scene, request.backend);
  progress.reset();
  result.stages = time_stages(staged, result.steps);
  result.version = inspect_machine().version;
  result.processor = processor_name();
  return result;
}

ExitStatus write_record(BenchRequest request) {
  const Machine machine = inspect_machine();
  if (!machine.cuda_usable) throw Error("--record needs a GPU: " + machine.cuda);
  std::vector<GpuTrial> trials;
  std::string text = machine.cuda + '\n';
  for (const std::string& model : machine.models) {
    request.overrides.model = model;
    const auto measure_on = [&](Backend backend) {
      request.backend.backend = backend;
      return measure(request);
    };
    GpuTrial& trial = trials.emplace_back();
    trial.model = model;
    trial.cpu = measure_on(Backend::cpu);
    try {
      trial.cuda = measure_on(Backend::cuda);
      text += fmt::format("{:<11}{}, and {}\n", model, rate_text(trial.cuda.agent_steps_per_second),
                          trial.agrees() ? "the hash of cpu" : "ANOTHER HASH than cpu's");
    } catch (const Error& error) {
      trial.error = error.what();
      text += fmt::format("{:<11}FAILED: {}\n", model, trial.error);
    }
  }
  write_file(*request.record, to_json(trials));
  print_report(text + fmt::format("Wrote {}.\n", request.record->string()), {*request.record});
  return std::ranges::all_of(trials, &GpuTrial::agrees) ? ExitStatus::done : ExitStatus::failed;
}

}  // namespace

ExitStatus execute(const BenchRequest& request) {
  if (request.record) return write_record(request);
  const BenchResult result = measure(request);
  if (result.steps < request.steps) {
    print_warning(fmt::format("the run ended after {} of the {} to be timed", grouped(result.steps),
                              counted(request.steps, "step")));
  }
  if (request.json) write_file(*request.json, to_json(result));
  print_report(to_text(result), request.outputs());
  return ExitStatus::done;
}

}  // namespace throng::cli
