#include "cli/recording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>
#include <utility>

#include "cache/attributes.hpp"
#include "cache/scene_check.hpp"
#include "cli/console.hpp"
#include "cli/words.hpp"
#include "export/formats.hpp"
#include "export/grid_writer.hpp"
#include "export/table_writers.hpp"
#include "throng/cache.hpp"
#include "throng/error.hpp"

namespace throng::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::int64_t never = std::numeric_limits<std::int64_t>::max();

void warn_if_large(const fs::path& path, const SceneInfo& scene,
                   const cache::WriteOptions& options) {
  constexpr double gigabyte = 1e9;
  const double bytes =
      scene.person_seconds * options.fps * exports::format_of(path).bytes_per_row(scene, options);
  if (bytes < gigabyte) return;
  print_warning(
      fmt::format("\"{}\" may take about {}; a lower --fps or --duration makes it smaller",
                  path.string(), size_text(bytes)));
}

/// Whether people are about where they were in `cached`, which is of nearly the same time.
bool follows_from(const Frame& cached, const Frame& now) {
  constexpr double rounding = 0.001, shove = 2.5;  // Metres, and metres a second.
  const double seconds = std::abs(now.time - cached.time);
  double apart = 0;
  double allowed = 0;
  for (const Person& before : cached.people) {
    const auto after = std::ranges::lower_bound(now.people, before.id, {}, &Person::id);
    if (after == now.people.end() || after->id != before.id) continue;
    apart += std::hypot(after->x - before.x, after->y - before.y);
    allowed += rounding + seconds * (shove + std::hypot(after->vx, after->vy));
  }
  return apart <= allowed;
}

/// The cache at `path`, if there is one, to which a resumed run can add `next_frame`.
std::optional<Cache> cache_to_continue(const fs::path& path, const SceneInfo& scene,
                                       const Simulation& simulation, double fps,
                                       std::int64_t next_frame) {
  std::error_code ignored;
  if (!fs::is_regular_file(path, ignored) || is_standard_output(path)) return std::nullopt;
  const auto refuse_unless = [&](bool fits, const std::string& cause) {
    if (fits) return;
    fs::path partial = path;
    partial.replace_extension(".partial-1" + path.extension().string());
    throw InputError(fmt::format(
        "cannot continue \"{}\": {}; {}", path.string(), cause,
        fs::exists(partial, ignored)
            ? fmt::format("the interrupted run's frames may be in \"{}\"", partial.string())
            : "choose another name"));
  };
  refuse_unless(Cache::recognises(path), "a resumed run can add to a cache, and to no other file");
  Cache cache(path);
  refuse_unless(cache::fingerprint_of(cache.info()) == cache::fingerprint_of(scene),
                "it is of another scene or seed");
  refuse_unless(cache.fps() == fps, fmt::format("it has --fps {}", cache.fps()));
  refuse_unless(next_frame <= cache.frames() && next_frame >= cache.first_frame(),
                fmt::format("it holds frames {} to {}, and the run goes on from frame {}",
                            cache.first_frame(), cache.frames() - 1, next_frame));
  refuse_unless(
      follows_from(cache.frame(std::min(next_frame, cache.frames() - 1)), simulation.frame()),
      "its people are elsewhere than the checkpoint's, so it is of another take");
  for (const Attribute& attribute : cache.info().attributes) {
    refuse_unless(
        cache::index_of(attribute, scene.attributes).has_value(),
        fmt::format("its attribute {} would be lost, as this run has none such", attribute.name));
  }
  for (const Attribute& attribute : scene.attributes) {
    if (cache::index_of(attribute, cache.info().attributes)) continue;
    print_warning(fmt::format("\"{}\" lacks the attribute {}, which is therefore 0 before frame {}",
                              path.string(), attribute.name, next_frame));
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

Recording::Table::Table(const fs::path& path, const char* of, bool is_resumed)
    : file(path), noun(of) {
  if (std::error_code ignored;
      is_resumed && fs::is_regular_file(path, ignored) && !is_standard_output(path)) {
    throw InputError(fmt::format(
        "cannot continue \"{}\": a resumed run starts its {}s afresh; choose another name",
        path.string(), noun));
  }
}

void Recording::Table::add(const std::string& text, std::int64_t count) {
  file.write(text);
  entries += count;
}

Recording::Recording(const RunRequest& request, const SceneInfo& scene, Simulation& simulation)
    : request_(request),
      options_(request.output.options()),
      sampler_(
          options_.fps, scene.time_step, scene.attributes,
          [this](std::int64_t number, const Frame& frame) { files_->write(number, frame); },
          simulation.counts().steps),
      scene_(scene) {
  options_.has_everyone = !request.output.region && !request.output.frames.first;
  std::ignore = request.output.frames.within(
      0, static_cast<std::int64_t>(scene.duration * options_.fps + 1e-6));
  std::vector<std::optional<Cache>> earlier;
  for (const fs::path& path : request.output.files) {
    if (options_.has_everyone) warn_if_large(path, scene, options_);
    if (request.resume)
      earlier.push_back(
          cache_to_continue(path, scene, simulation, options_.fps, sampler_.frames()));
  }
  if (request.exposure && !scene.has_contagion)
    throw InputError("--exposure: the scene has no [contagion]");
  const bool is_resumed = request.resume.has_value();
  if (request.grids) grid_table_.emplace(*request.grids, "grid", is_resumed);
  if (request.counts) count_table_.emplace(*request.counts, "row", is_resumed);
  if (request.events) event_table_.emplace(*request.events, "event", is_resumed);
  if (request.exposure) exposure_table_.emplace(*request.exposure, "exposure", false);
  files_.emplace(request.output, scene, options_, FrameFiles::Worth::every_frame);
  for (std::size_t index = 0; index < earlier.size(); ++index) {
    if (!earlier[index]) continue;
    files_->supersede_from(index, earlier[index]->frames() - 1);
    for (std::int64_t number = earlier[index]->first_frame(); number < sampler_.frames();
         ++number) {
      files_->write(index, number,
                    cache::with_attributes(earlier[index]->frame(number),
                                           earlier[index]->info().attributes, scene.attributes));
    }
  }
  const std::int64_t step = simulation.counts().steps;
  if (request.grids) {
    exports::write_grid_header(grid_table_->file);
    grids_.emplace(request.grids_every, scene.time_step, step);
  }
  if (request.counts) {
    count_table_->add(exports::counts_header(scene), 0);
    counts_.emplace(request.counts_every, scene.time_step, step);
  }
  if (request.events) {
    event_table_->add(exports::events_header, 0);
    simulation.keep_events();
  }
  if (request.checkpoint) checkpoints_.emplace(request.checkpoint_every, scene.time_step, step + 1);
}

std::int64_t Recording::next_step() const {
  const std::int64_t frame = pending_.valid() ? sampler_.step_after_next() : sampler_.next_step();
  return std::min({files_->empty() ? never : frame, grids_ ? grids_->next_step() : never,
                   counts_ ? counts_->next_step() : never,
                   checkpoints_ ? checkpoints_->next_step() : never});
}

void Recording::observe(Simulation& simulation) {
  const std::int64_t step = simulation.counts().steps;
  write_pending_frame();
  if (grids_ && step == grids_->next_step()) {
    exports::write_grid(grid_table_->file, simulation.time(), simulation.grid());
    ++grids_->beat;
    ++grid_table_->entries;
  }
  if (counts_ && step == counts_->next_step()) {
    count(simulation);
    ++counts_->beat;
  }
  if (event_table_) {
    const std::vector<Event> events = simulation.take_events();
    event_table_->add(exports::events_rows(scene_, events), std::ssize(events));
  }
  // After the tables, which take frames too, so that the memory for one frame is enough.
  if (!files_->empty() && step == sampler_.next_step()) {
    pending_ = simulation.frame_async(std::exchange(spare_, {}));
  }
  if (checkpoints_ && step == checkpoints_->next_step()) {
    save(simulation);
    ++checkpoints_->beat;
  }
}

void Recording::write_pending_frame() {
  if (pending_.valid()) spare_ = sampler_.take(pending_.get());
}

void Recording::finish_frames() {
  write_pending_frame();
  spare_ = {};
}

void Recording::count(const Simulation& simulation) {
  const double time = simulation.time();
  Tally tally = simulation.tally();
  count_table_->add(exports::counts_row(time, simulation.counts(), tally,
                                        last_tally_ ? &last_tally_->second : nullptr,
                                        last_tally_ ? time - last_tally_->first : 0));
  last_tally_.emplace(time, std::move(tally));
}

void Recording::save(const Simulation& simulation) {
  // A cache must have the frames up to its checkpoint, even after a power cut.
  write_pending_frame();
  files_->flush_to_disk();
  simulation.save(*request_.checkpoint);
}

void Recording::close(const Simulation& simulation, bool complete) {
  is_complete_ = complete;
  if (request_.checkpoint) save(simulation);
  saved_time_ = simulation.time();
  files_->close(complete);
  if (count_table_ && (!last_tally_ || last_tally_->first < simulation.time())) count(simulation);
  if (exposure_table_) {
    exports::write_exposures(exposure_table_->file, scene_, simulation.exposures());
    exposure_table_->entries = scene_.people;
  }
  for (auto* table : {&grid_table_, &count_table_, &event_table_, &exposure_table_}) {
    if (*table) (*table)->file.close();
  }
}

std::string Recording::publish() {
  std::string report = files_->publish();
  for (auto* table : {&grid_table_, &count_table_, &event_table_, &exposure_table_}) {
    if (!*table) continue;
    report += fmt::format("Wrote {} to {}.\n", counted((*table)->entries, (*table)->noun),
                          (*table)->file.publish(is_complete_).string());
  }
  if (request_.checkpoint) {
    report += fmt::format("Wrote the checkpoint of {:.6g} s to {}.\n", saved_time_,
                          request_.checkpoint->string());
  }
  return report;
}

}  // namespace throng::cli
