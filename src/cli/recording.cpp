#include "cli/recording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "cli/console.hpp"
#include "cli/words.hpp"

namespace throng::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::int64_t never = std::numeric_limits<std::int64_t>::max();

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
    : sampler_(fps, scene.time_step,
               [this](std::int64_t number, const Frame& frame) {
                 for (const Output& output : outputs_) output.writer->write(number, frame);
               }),
      time_step_(scene.time_step) {
  for (const fs::path& path : paths) {
    warn_if_large(path, scene, fps);
    Output& output = outputs_.emplace_back();
    output.file = std::make_unique<io::OutputFile>(path);
    output.writer = io::format_of(path).open(*output.file, fps);
  }
}

void Recording::add_grids(const fs::path& path, double seconds) {
  grid_file_ = std::make_unique<io::OutputFile>(path);
  steps_per_grid_ = std::max(seconds / time_step_, 1.0);
  io::write_grid_header(*grid_file_);
}

std::int64_t Recording::next_frame_step() const {
  return outputs_.empty() ? never : sampler_.next_step();
}

std::int64_t Recording::next_grid_step() const {
  return grid_file_ ? std::llround(static_cast<double>(grids_written_) * steps_per_grid_) : never;
}

std::int64_t Recording::next_step() const { return std::min(next_frame_step(), next_grid_step()); }

void Recording::observe(const Simulation& simulation) {
  const std::int64_t step = simulation.counts().steps;
  if (step == next_frame_step()) sampler_.take(simulation.frame());
  if (step == next_grid_step()) {
    io::write_grid(*grid_file_, simulation.time(), simulation.grid());
    ++grids_written_;
  }
}

void Recording::close() {
  for (const Output& output : outputs_) output.file->close();
  if (grid_file_) grid_file_->close();
}

void Recording::publish() {
  for (const Output& output : outputs_) output.file->publish();
  if (grid_file_) grid_file_->publish();
}

}  // namespace throng::cli
