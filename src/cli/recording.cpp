#include "cli/recording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "cli/console.hpp"
#include "cli/words.hpp"
#include "io/grid_writer.hpp"
#include "io/scene_check.hpp"
#include "throng/cache.hpp"
#include "throng/error.hpp"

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

/// The cache at `path`, if there is one, to which a resumed run can add `next_frame`.
std::optional<Cache> cache_to_continue(const fs::path& path, const SceneInfo& scene, double fps,
                                       std::int64_t next_frame) {
  std::error_code ignored;
  if (!fs::is_regular_file(path, ignored) || io::is_standard_output(path)) return std::nullopt;
  const auto refuse = [&](const std::string& cause) {
    return InputError(
        fmt::format("cannot continue \"{}\": {}; choose another name", path.string(), cause));
  };
  if (!Cache::recognises(path))
    throw refuse("a resumed run can add to a cache, and to no other file");
  Cache cache(path);
  if (io::fingerprint_of(cache.info()) != io::fingerprint_of(scene))
    throw refuse("it is of another scene or seed");
  if (cache.fps() != fps) throw refuse(fmt::format("it has --fps {}", cache.fps()));
  if (next_frame > cache.frames() || next_frame < cache.first_frame()) {
    throw refuse(fmt::format("it holds frames {} to {}, and the run goes on from frame {}",
                             cache.first_frame(), cache.frames() - 1, next_frame));
  }
  return cache;
}

}  // namespace

Recording::Rhythm::Rhythm(double seconds, double time_step, std::int64_t first_step)
    : steps(std::max(seconds / time_step, 1.0)),
      beat(static_cast<std::int64_t>(static_cast<double>(first_step) / steps)) {
  while (next_step() < first_step) ++beat;
}

std::int64_t Recording::Rhythm::next_step() const {
  return std::llround(static_cast<double>(beat) * steps);
}

Recording::Recording(const RunRequest& request, const SceneInfo& scene,
                     const Simulation& simulation)
    : request_(request),
      sampler_(
          request.fps, scene.time_step,
          [this](std::int64_t number, const Frame& frame) { files_->write(number, frame); },
          simulation.counts().steps) {
  std::vector<std::optional<Cache>> earlier;
  for (const fs::path& path : request.outputs) {
    warn_if_large(path, scene, request.fps);
    if (request.resume)
      earlier.push_back(cache_to_continue(path, scene, request.fps, sampler_.frames()));
  }
  if (std::error_code ignored; request.resume && request.grids &&
                               fs::is_regular_file(*request.grids, ignored) &&
                               !io::is_standard_output(*request.grids)) {
    throw InputError(fmt::format(
        "cannot continue \"{}\": a resumed run starts its grids afresh; choose another name",
        request.grids->string()));
  }
  files_.emplace(request.outputs, scene, request.fps, FrameFiles::Worth::every_frame);
  for (std::size_t index = 0; index < earlier.size(); ++index) {
    if (!earlier[index]) continue;
    for (std::int64_t number = earlier[index]->first_frame(); number < sampler_.frames();
         ++number) {
      files_->write(index, number, earlier[index]->frame(number));
    }
  }
  const std::int64_t step = simulation.counts().steps;
  if (request.grids) {
    io::write_grid_header(grid_file_.emplace(*request.grids));
    grids_.emplace(request.grids_every, scene.time_step, step);
  }
  if (request.checkpoint) checkpoints_.emplace(request.checkpoint_every, scene.time_step, step + 1);
}

std::int64_t Recording::next_step() const {
  return std::min({files_->empty() ? never : sampler_.next_step(),
                   grids_ ? grids_->next_step() : never,
                   checkpoints_ ? checkpoints_->next_step() : never});
}

void Recording::observe(const Simulation& simulation) {
  const std::int64_t step = simulation.counts().steps;
  if (!files_->empty() && step == sampler_.next_step()) sampler_.take(simulation.frame());
  if (grids_ && step == grids_->next_step()) {
    io::write_grid(*grid_file_, simulation.time(), simulation.grid());
    ++grids_->beat;
    ++grids_written_;
  }
  // Last, so that a cache always has the frames up to its checkpoint.
  if (checkpoints_ && step == checkpoints_->next_step()) {
    simulation.save(*request_.checkpoint);
    ++checkpoints_->beat;
  }
}

void Recording::close(const Simulation& simulation) {
  if (request_.checkpoint) simulation.save(*request_.checkpoint);
  saved_time_ = simulation.time();
  files_->close();
  if (grid_file_) grid_file_->close();
}

std::string Recording::publish(bool complete) {
  std::string report = files_->publish(complete);
  if (grid_file_) {
    report += fmt::format("Wrote {} to {}.\n", counted(grids_written_, "grid"),
                          grid_file_->publish(complete).string());
  }
  if (request_.checkpoint) {
    report += fmt::format("Wrote the checkpoint of {:.6g} s to {}.\n", saved_time_,
                          request_.checkpoint->string());
  }
  return report;
}

}  // namespace throng::cli
