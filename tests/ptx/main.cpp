// throng-ptx: the throng command, whose `bench` on cuda counts what it cannot time.
#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <nlohmann/json.hpp>

#include "base/output_file.hpp"
#include "cli/console.hpp"
#include "cli/dispatch.hpp"
#include "cli/plaza.hpp"
#include "cli/progress.hpp"
#include "cli/words.hpp"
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

std::string table_of(std::string_view title, const Json& stages) {
  std::string text = fmt::format("\n{:<16}{:>18}{:>9}{:>27}{:>18}{:>18}\n{:<16}", title, "warp",
                                 "active", "sectors touched", "sectors requested", "local", "");
  for (const char* heading : {"launches", "instrs.", "lanes", "read", "written", "bytes", "read",
                              "written", "atomics", "bytes"}) {
    text += fmt::format("{:>9}", heading);
  }
  for (const auto& [name, stage] : stages.items()) {
    text += fmt::format("\n{:<16}", name);
    for (const Json& figure : stage) text += fmt::format("{:>9.2f}", figure.get<double>());
  }
  return text + '\n';
}

constexpr const char* legend =
    "\nLaunches are for each step, and lanes for each warp instruction. The rest is for each "
    "person\n"
    "and step. A sector is 32 bytes. It is touched once in a launch, however often it is "
    "requested.\n"
    "These are counts of executed PTX, not times.\n";

struct Counted {
  Json table;
  std::int64_t steps = 0;
  std::int64_t agents = 0;  ///< The most who were present at once.
};

Counted count_steps(Simulation& run, const std::string& name, std::int64_t most,
                    std::string_view what, const std::function<void()>& take_step) {
  Progress progress;
  const auto show_progress = [&] {
    if (progress.due())
      progress.show(
          static_cast<double>(run.counts().steps) / static_cast<double>(warm_up_steps + most),
          what);
  };
  for (; run.counts().steps < warm_up_steps && !run.finished(); show_progress()) run.advance();
  const Counts before = run.counts();
  standin::ptx::take_costs();
  Counted counted{{}, 0, before.present};
  for (; counted.steps < most && !run.finished(); ++counted.steps, show_progress()) {
    take_step();
    counted.agents = std::max(counted.agents, run.counts().present);
  }
  const auto steps = static_cast<double>(counted.steps);
  const auto agent_steps = static_cast<double>(run.counts().agent_steps - before.agent_steps);
  if (agent_steps == 0) {
    throw InputError(fmt::format("{}: nothing to count: {} after the warm-up of {} steps", name,
                                 steps == 0 ? "the run is over" : "nobody is present",
                                 warm_up_steps));
  }
  Cost whole;
  for (const auto& [range, cost] : standin::ptx::take_costs()) {
    counted.table[range.empty() ? "between steps" : range] = figures(cost, steps, agent_steps);
    whole += cost;
  }
  counted.table["step"] = figures(whole, steps, agent_steps);
  return counted;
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
  Simulation run(scene, options);
  const Counted whole =
      count_steps(run, name, request.steps, "counting whole steps", [&] { run.advance(); });
  const std::string hash = request.json ? fmt::format("{:016x}", run.state_hash()) : "";
  run = Simulation(scene, options);
  const Counted staged =
      count_steps(run, name, request.steps, "counting stages", [&] { run.advance_timed(); });
  if (request.json) {
    const Json result{{"scene", name},      {"agents", whole.agents},     {"steps", whole.steps},
                      {"state_hash", hash}, {"whole_steps", whole.table}, {"stages", staged.table}};
    write_file(*request.json, result.dump(2, ' ', false, Json::error_handler_t::replace) + '\n');
  }
  print_report(fmt::format("{}: {}, {} after {} of warm-up\nback end cuda: {}\n{}{}{}", name,
                           people_text(whole.agents), counted(whole.steps, "step"), warm_up_steps,
                           run.backend_note(), table_of("As a run steps", whole.table),
                           table_of("Stage by stage", staged.table), legend),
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
