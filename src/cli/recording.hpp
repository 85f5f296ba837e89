#pragma once

#include <cstdint>
#include <future>
#include <memory>
#include <optional>
#include <string>

#include "base/output_file.hpp"
#include "cache/frame_sampler.hpp"
#include "cli/commands.hpp"
#include "cli/frame_files.hpp"
#include "throng/simulation.hpp"

namespace throng::cli {

/// All that a run writes as it goes: frames, tables and checkpoints.
class Recording {
 public:
  /// Warns of a file that is likely to take gigabytes. A resumed run takes over the frames of an
  /// earlier cache, and throws `InputError` rather than replace any other file.
  Recording(const RunRequest& request, const SceneInfo& scene, Simulation& simulation);
  Recording(const Recording&) = delete;
  Recording& operator=(const Recording&) = delete;

  /// The step at which `observe` must next be called: the largest integer if there are no files.
  [[nodiscard]] std::int64_t next_step() const;
  /// Copies the crowd from the device only if this is that step. That copy runs beside the steps
  /// that follow, and the next call writes it.
  void observe(Simulation& simulation);
  /// Writes it now, at the end of a run.
  void finish_frames();

  /// Saves the last checkpoint, and closes the other files. If they are not `complete`, they will
  /// replace no earlier ones.
  void close(const Simulation& simulation, bool complete);
  /// Returns a line for each file.
  std::string publish();
  /// Throws if the run has ended before the frames that were chosen.
  void require_frames() const { files_->require_frames(); }

 private:
  /// The steps nearest to the multiples of a time.
  struct Rhythm {
    Rhythm(double seconds, double time_step, std::int64_t first_step);
    [[nodiscard]] std::int64_t next_step() const;

    double steps;
    std::int64_t beat;
  };

  /// A CSV file.
  struct Table {
    /// Throws `InputError` if a resumed run would replace the start of it.
    Table(const std::filesystem::path& path, const char* of, bool is_resumed);
    void add(const std::string& text, std::int64_t count = 1);

    OutputFile file;
    const char* noun;
    std::int64_t entries = 0;
  };

  void write_pending_frame();
  void count(const Simulation& simulation);
  void save(const Simulation& simulation);

  const RunRequest& request_;
  cache::WriteOptions options_;
  std::optional<FrameFiles> files_;
  cache::FrameSampler sampler_;
  std::future<Frame> pending_;  ///< The state that the sampler takes next, if it is under way.
  Frame spare_;
  const SceneInfo& scene_;
  std::optional<Table> grid_table_, count_table_, event_table_, exposure_table_;
  std::optional<Rhythm> grids_, counts_, checkpoints_;
  std::optional<std::pair<double, Tally>> last_tally_;  ///< With its time.
  double saved_time_ = 0;
  bool is_complete_ = false;
};

}  // namespace throng::cli
