#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "throng/simulation.hpp"

namespace throng::cli {

/// How a run ended.
struct RunResult {
  Backend backend = Backend::automatic;
  Counts counts;
  Counts resumed_from;  ///< What an earlier run had done.
  double seconds_simulated = 0;
  std::optional<double> evacuation_seconds;  ///< Set if everyone has left.
  bool interrupted = false;
  std::vector<StuckGroup> stuck_groups;
  std::int64_t stuck = 0;
  std::vector<std::int32_t> present_ids;
  double setup_seconds = 0, step_seconds = 0;
  std::uint64_t state_hash = 0;
  std::optional<PressureReport> pressure;
};

/// For people.
std::string to_text(const RunResult& result, const SceneInfo& scene);

/// For --summary.
std::string to_json(const RunResult& result);

}  // namespace throng::cli
