#include <fmt/core.h>

#include <algorithm>

#include "cli/run_result.hpp"
#include "cli/words.hpp"

namespace throng::cli {
namespace {

/// Lists stop here, so that the result fits a screen.
constexpr std::int64_t most_crowds = 10, most_groups = 5, most_ids = 5;

std::int64_t members(const CrowdInfo& crowd, const std::vector<std::int32_t>& sorted_ids) {
  return std::ranges::lower_bound(sorted_ids, crowd.first_id + crowd.people) -
         std::ranges::lower_bound(sorted_ids, crowd.first_id);
}

std::string outcome(const RunResult& result, const SceneInfo& scene) {
  if (result.evacuation_seconds) {
    return fmt::format("Everyone has left: {} in {:.2f} s.\n", people_text(result.counts.exited),
                       *result.evacuation_seconds);
  }
  const Counts& counts = result.counts;
  std::string text = fmt::format(
      "{} {:.2f} s, {} of {} had left.\n", result.interrupted ? "Interrupted. After" : "After",
      result.seconds_simulated, grouped(counts.exited), people_text(scene.people));
  text +=
      fmt::format("{} present ({} settled, {} stuck), {} waiting for room", grouped(counts.present),
                  grouped(counts.settled), grouped(result.stuck), grouped(counts.waiting));
  const std::int64_t not_due = scene.people - counts.spawned - counts.waiting;
  return text + (not_due > 0 ? fmt::format(", {} not yet due.\n", grouped(not_due)) : ".\n");
}

std::string present_by_crowd(const RunResult& result, const SceneInfo& scene) {
  std::vector<std::int32_t> stuck_ids;
  for (const StuckGroup& group : result.stuck_groups) {
    stuck_ids.insert(stuck_ids.end(), group.ids.begin(), group.ids.end());
  }
  std::ranges::sort(stuck_ids);

  std::string text;
  std::int64_t crowds = 0;
  for (const CrowdInfo& crowd : scene.crowds) {
    const std::int64_t present = members(crowd, result.present_ids);
    if (present == 0 || ++crowds > most_crowds) continue;
    const std::int64_t stuck = members(crowd, stuck_ids);
    text += fmt::format("  {}: {} of {} present{}\n", crowd.name, grouped(present),
                        grouped(crowd.people), stuck > 0 ? ", " + grouped(stuck) + " stuck" : "");
  }
  if (crowds > most_crowds) text += "  and " + counted(crowds - most_crowds, "more crowd") + "\n";
  return text;
}

std::string stuck_place(const StuckGroup& group) {
  std::vector<std::string> ids;
  for (std::int64_t i = 0; i < std::min(std::ssize(group.ids), most_ids); ++i) {
    ids.push_back(std::to_string(group.ids[i]));
  }
  if (std::ssize(group.ids) > most_ids) ids.emplace_back("...");
  return fmt::format("  {} at ({:.1f}, {:.1f}): {} {}\n", people_text(std::ssize(group.ids)),
                     group.x, group.y, group.ids.size() == 1 ? "id" : "ids", listed(ids));
}

std::string stuck_places(const std::vector<StuckGroup>& groups) {
  if (groups.empty()) return {};
  std::string text = "Stuck:\n";
  const std::int64_t shown = std::min(std::ssize(groups), most_groups);
  for (std::int64_t i = 0; i < shown; ++i) text += stuck_place(groups[i]);
  if (std::ssize(groups) > shown) {
    text += fmt::format("  and {}; --summary lists them all\n",
                        counted(std::ssize(groups) - shown, "more group"));
  }
  return text;
}

std::string pressure_solves(const std::optional<PressureReport>& report) {
  if (!report) return {};
  if (report->solves == 0) return "Pressure: no cell was ever jammed.\n";
  const double mean = static_cast<double>(report->iterations) / static_cast<double>(report->solves);
  std::string text = fmt::format(
      "Pressure: {} by {}, of {:.1f} iterations on average and {} at most; worst residual "
      "{:.2g}.\n",
      counted(report->solves, "solve"), report->solver, mean, grouped(report->most_iterations),
      report->worst_residual);
  if (report->capped > 0) {
    text += fmt::format(
        "  {} hit the cap of {} short of the tolerance of {:g}: raise either under [pressure].\n",
        counted(report->capped, "solve"), counted(report->max_iterations, "iteration"),
        report->tolerance);
  }
  return text;
}

std::string speed(const RunResult& result) {
  const std::int64_t steps = result.counts.steps - result.resumed_from.steps;
  if (steps == 0) return {};
  const double rate =
      static_cast<double>(result.counts.agent_steps - result.resumed_from.agent_steps) /
      result.step_seconds;
  return fmt::format("{} took {} ({}), and set-up {}.\n", counted(steps, "step"),
                     clock_text(result.step_seconds), rate_text(rate),
                     clock_text(result.setup_seconds));
}

}  // namespace

std::string to_text(const RunResult& result, const SceneInfo& scene) {
  return outcome(result, scene) + present_by_crowd(result, scene) +
         stuck_places(result.stuck_groups) + pressure_solves(result.pressure) + speed(result);
}

}  // namespace throng::cli
