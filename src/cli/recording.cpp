#include "cli/recording.hpp"

#include <fmt/core.h>

#include <limits>

#include "cli/console.hpp"
#include "cli/words.hpp"

namespace throng::cli {
namespace {

namespace fs = std::filesystem;

void warn_if_large(const fs::path& path, const SceneInfo& scene, double fps) {
  constexpr double gigabyte = 1e9;
  const double bytes = scene.person_seconds * fps * io::format_of(path).bytes_per_row(scene, fps);
  if (bytes < gigabyte) return;
  print_warning(
      fmt::format("\"{}\" may take about {}; a lower --fps or --duration makes it smaller",
                  path.string(), size_text(bytes)));
}

}  // namespace

Recording::Recording(const std::vector<fs::path>& paths, const SceneInfo& scene, double fps)
    : sampler_(fps, scene.time_step, [this](std::int64_t number, const Frame& frame) {
        for (const Output& output : outputs_) output.writer->write(number, frame);
      }) {
  for (const fs::path& path : paths) {
    warn_if_large(path, scene, fps);
    Output& output = outputs_.emplace_back();
    output.file = std::make_unique<io::OutputFile>(path);
    output.writer = io::format_of(path).open(*output.file, fps);
  }
}

std::int64_t Recording::next_step() const {
  return outputs_.empty() ? std::numeric_limits<std::int64_t>::max() : sampler_.next_step();
}

void Recording::observe(const Simulation& simulation) {
  if (simulation.counts().steps == next_step()) sampler_.take(simulation.frame());
}

void Recording::close() {
  for (const Output& output : outputs_) output.file->close();
}

void Recording::publish() {
  for (const Output& output : outputs_) output.file->publish();
}

}  // namespace throng::cli
