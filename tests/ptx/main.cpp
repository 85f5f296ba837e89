// throng-ptx: the throng command, whose `bench` on cuda counts what it cannot time.
#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "base/output_file.hpp"
#include "cli/console.hpp"
#include "cli/dispatch.hpp"
#include "cli/plaza.hpp"
#include "cli/progress.hpp"
#include "cli/words.hpp"
#include "kernels/state/stage.hpp"
#include "tests/ptx/registered.hpp"
#include "throng/error.hpp"
#include "throng/simulation.hpp"

namespace throng::cli {
namespace {

using Json = nlohmann::ordered_json;
using standin::ptx::Cost;

Json figures(const Cost& cost, double steps, double agent_steps) {
  const auto each = [&](std::int64_t total) { return static_cast<double>(total) / agent_steps; };
  return {{"launches", static_cast<double>(cost.launches) / steps},
          {"warp_instructions", each(cost.warp_instructions)},
          {"active_lanes",
           static_cast<double>(cost.active_lanes) / static_cast<double>(cost.warp_instructions)},
          {"sectors_read", each(cost.read.distinct)},
          {"sectors_written", each(cost.written.distinct)},
          {"bytes", each(cost.distinct_bytes())},
          {"read_requests", each(cost.read.requested)},
          {"write_requests", each(cost.written.requested)},
          {"atomics", each(cost.atomics)},
          {"local_bytes", each(cost.local_bytes)}};
}

std::string table_of(const Json& stages) {
  std::string text =
      "                           warp   active    sectors touched             sectors requested   "
      "          local\n"
      "stage      launches     instrs.    lanes     read  written    bytes     read  written  "
      "atomics    bytes\n";
  for (const auto& [name, stage] : stages.items()) {
    text += fmt::format("{:<10}", name);
    for (const Json& figure : stage) text += fmt::format("{:>9.2f}", figure.get<double>());
    text += '\n';
  }
  return text +
         "\nLaunches are for each step, and lanes for each warp instruction. The rest is for each "
         "person\n"
         "and step. A sector is 32 bytes. It is touched once in a launch, however often it is "
         "requested.\n"
         "These are counts of executed PTX, not times.\n";
}

ExitStatus count_costs(const BenchRequest& request) {
  const Backend backend = request.backend.backend;
  if (request.record || backend == Backend::cpu || backend == Backend::reference)
    return execute(request);
  const std::string name = request.scene ? request.scene->string() : "plaza";
  const Scene scene =
      request.scene ? Scene::load(*request.scene, request.overrides)
                    : make_plaza(request.people, warm_up_steps + request.steps, request.overrides);
  BackendOptions options = request.backend;
  options.backend = Backend::cuda;
  Simulation simulation(scene, options);
  Progress progress;
  const auto take_steps = [&](std::int64_t steps, std::string_view what) {
    for (std::int64_t step = 1; step <= steps && !simulation.finished(); ++step) {
      simulation.advance();
      if (progress.due())
        progress.show(static_cast<double>(step) / static_cast<double>(steps), what);
    }
    return simulation.counts();
  };
  const Counts before = take_steps(warm_up_steps, "warming up");
  standin::ptx::take_costs();
  const Counts after = take_steps(request.steps, "counting");
  const auto costs = standin::ptx::take_costs();
  const std::int64_t steps = after.steps - before.steps;
  const auto agent_steps = static_cast<double>(after.agent_steps - before.agent_steps);
  if (agent_steps == 0)
    throw InputError(name + ": nothing to count: nobody is present after the warm-up");

  Json stages;
  Cost whole;
  for (const kernels::Stage stage : kernels::all_stages) {
    if (const auto cost = costs.find(name_of(stage)); cost != costs.end()) {
      stages[cost->first] = figures(cost->second, static_cast<double>(steps), agent_steps);
      whole += cost->second;
    }
  }
  stages["step"] = figures(whole, static_cast<double>(steps), agent_steps);
  if (request.json) {
    const Json result{{"scene", name},
                      {"agents", before.present},
                      {"steps", steps},
                      {"stages", stages},
                      {"state_hash", fmt::format("{:016x}", simulation.state_hash())}};
    write_file(*request.json, result.dump(2, ' ', false, Json::error_handler_t::replace) + '\n');
  }
  print_report(fmt::format("{}: {}, {} after {} of warm-up\nback end cuda: {}\n\n{}", name,
                           people_text(before.present), counted(steps, "step"), warm_up_steps,
                           simulation.backend_note(), table_of(stages)),
               request.outputs());
  return ExitStatus::done;
}

}  // namespace
}  // namespace throng::cli

int main(int argc, char** argv) {
  throng::cli::Benchmark benchmark;
  // Counts do not vary from run to run, and the executor is slow.
  benchmark.defaults.people = 20'000;
  benchmark.defaults.steps = 10;
  benchmark.run = throng::cli::count_costs;
  return throng::cli::run_command(argc, argv, benchmark);
}
