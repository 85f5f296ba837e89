// Every JSON file that the command writes. Scripts rely on these keys: add, but never rename.

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/bench_result.hpp"
#include "cli/run_result.hpp"
#include "cli/words.hpp"

namespace throng::cli {
namespace {

using Json = nlohmann::ordered_json;

/// A file's name need not be UTF-8, and JSON must be.
std::string dump(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

Json json_of(const Timing& timing) {
  return {{"mean_seconds", timing.mean},
          {"median_seconds", timing.median},
          {"p99_seconds", timing.p99}};
}

Json json_of(const PressureReport& report) {
  return {{"solver", report.solver},
          {"tolerance", report.tolerance},
          {"max_iterations", report.max_iterations},
          {"solves", report.solves},
          {"capped", report.capped},
          {"iterations", report.iterations},
          {"most_iterations", report.most_iterations},
          {"most_cells", report.most_cells},
          {"worst_residual", report.worst_residual}};
}

Json json_of(const BenchResult& result) {
  Json stages = Json::object();
  for (const Timing& stage : result.stages) stages[stage.name] = json_of(stage);
  return {
      {"version", result.version},
      {"scene", result.scene},
      {"backend", name_of(result.backend)},
      {"hardware", result.hardware},
      {"processor", result.processor},
      {"agents", result.agents},
      {"warm_up_steps", result.warm_up_steps},
      {"steps", result.steps},
      {"agent_steps_per_second", result.agent_steps_per_second},
      {"bytes", result.bytes},
      {"bytes_per_agent", result.bytes_per_agent()},
      {"setup_seconds", result.setup_seconds},
      {"setup_steps", result.setup_steps()},
      {"state_hash", fmt::format("{:016x}", result.state_hash)},
      {"step", json_of(result.step)},
      {"stages", stages},
  };
}

}  // namespace

std::string to_json(const RunResult& result) {
  Json groups = Json::array();
  for (const StuckGroup& group : result.stuck_groups) {
    groups.push_back(
        {{"x", group.x}, {"y", group.y}, {"people", group.ids.size()}, {"ids", group.ids}});
  }
  return dump({
      {"backend", name_of(result.backend)},
      {"steps", result.counts.steps},
      {"seconds_simulated", result.seconds_simulated},
      {"evacuation_seconds", result.evacuation_seconds ? Json(*result.evacuation_seconds) : Json()},
      {"interrupted", result.interrupted},
      {"spawned", result.counts.spawned},
      {"exited", result.counts.exited},
      {"present", result.counts.present},
      {"waiting", result.counts.waiting},
      {"settled", result.counts.settled},
      {"stuck", result.stuck},
      {"agent_steps", result.counts.agent_steps},
      {"step_seconds", result.step_seconds},
      {"setup_seconds", result.setup_seconds},
      {"state_hash", fmt::format("{:016x}", result.state_hash)},
      {"stuck_groups", groups},
      {"pressure", result.pressure ? json_of(*result.pressure) : Json()},
  });
}

std::string to_json(const BenchResult& result) { return dump(json_of(result)); }

std::string to_json(const std::vector<GpuTrial>& trials) {
  Json models = Json::object();
  for (const GpuTrial& trial : trials) {
    models[trial.model] = trial.error.empty() ? Json{{"agrees", trial.agrees()},
                                                     {"cuda", json_of(trial.cuda)},
                                                     {"cpu", json_of(trial.cpu)}}
                                              : Json{{"agrees", false}, {"error", trial.error}};
  }
  return dump(models);
}

}  // namespace throng::cli
