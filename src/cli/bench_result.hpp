#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "throng/backend.hpp"

namespace throng::cli {

/// Seconds that one part of a step takes. The mean shows work that is done only now and then.
struct Timing {
  std::string name;
  double mean = 0, median = 0, p99 = 0;
};

struct BenchResult {
  std::string version, scene;
  Backend backend = Backend::automatic;
  std::string hardware;     ///< What the back end uses.
  std::string processor;    ///< The host's.
  std::int64_t agents = 0;  ///< The most who were present at once.
  std::int64_t warm_up_steps = 0, steps = 0;
  double agent_steps_per_second = 0;
  Timing step;
  std::vector<Timing> stages;
  std::int64_t bytes = 0;
  double setup_seconds = 0;
  std::uint64_t state_hash = 0;  ///< After the last step.

  [[nodiscard]] double bytes_per_agent() const {
    return static_cast<double>(bytes) / static_cast<double>(agents);
  }
  [[nodiscard]] double setup_steps() const { return setup_seconds / step.mean; }
};

/// One model's part of --record.
struct GpuTrial {
  std::string model;
  BenchResult cuda, cpu;
  std::string error;  ///< If there is one, the figures are empty.

  [[nodiscard]] bool agrees() const { return error.empty() && cuda.state_hash == cpu.state_hash; }
};

/// For people.
std::string to_text(const BenchResult& result);

/// For --json.
std::string to_json(const BenchResult& result);
std::string to_json(const std::vector<GpuTrial>& trials);

}  // namespace throng::cli
