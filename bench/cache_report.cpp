// Prints a cache's size, foot slip and turning.

#include <fmt/core.h>

#include "bench/gait_score.hpp"
#include "throng/error.hpp"

int main(int argc, char** argv) try {
  if (argc != 2) throw throng::InputError("usage: cache_report CACHE");
  throng::Cache cache(argv[1]);
  const throng::bench::GaitScore score = throng::bench::score_gait(cache);
  const auto bytes = static_cast<double>(std::filesystem::file_size(argv[1]));
  fmt::print("{:.2f} bytes an agent-frame\n", bytes / static_cast<double>(score.agent_frames));
  fmt::print("{:.2f} cm of foot slip a metre, over {:.0f} m\n", score.slip(), score.walked);
  fmt::print("{:.1f} degrees a second of turning, over {:.0f} s of waiting\n", score.turning(),
             score.jam_seconds);
} catch (const throng::Error& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 2;
}
