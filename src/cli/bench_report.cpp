#include <fmt/core.h>

#include "cli/bench_result.hpp"
#include "cli/words.hpp"

namespace throng::cli {
namespace {

std::string row(const Timing& timing) {
  return fmt::format("{:<10}{:>11.3f}{:>11.3f}{:>11.3f}\n", timing.name, 1000 * timing.mean,
                     1000 * timing.median, 1000 * timing.p99);
}

}  // namespace

std::string to_text(const BenchResult& result) {
  std::string text =
      fmt::format("{}: {}, {} after {} of warm-up\n", result.scene, people_text(result.agents),
                  counted(result.steps, "step"), result.warm_up_steps);
  text += fmt::format("back end {}: {}\n", name_of(result.backend), result.hardware);
  text += fmt::format("processor: {}\n\n", result.processor);
  text += fmt::format("{:<10}{:>11}{:>11}{:>11}\n", "stage", "mean ms", "median ms", "99th ms");
  for (const Timing& stage : result.stages) text += row(stage);
  text += row(result.step);
  text += fmt::format("\nspeed   {}\n", rate_text(result.agent_steps_per_second));
  text += fmt::format("memory  {:.0f} bytes an agent, {} in all\n", result.bytes_per_agent(),
                      size_text(static_cast<double>(result.bytes)));
  text += fmt::format("set-up  {}, the time of {:.0f} steps\n", clock_text(result.setup_seconds),
                      result.setup_steps());
  return text;
}

}  // namespace throng::cli
