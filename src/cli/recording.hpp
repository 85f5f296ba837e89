#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <vector>

#include "io/formats.hpp"
#include "io/frame_sampler.hpp"
#include "io/grid_writer.hpp"
#include "io/output_file.hpp"

namespace throng::cli {

/// The frames of one run, on their way to every -o file. None appears before `publish`.
class Recording {
 public:
  /// Warns of a file that is likely to take gigabytes.
  Recording(const std::vector<std::filesystem::path>& paths, const SceneInfo& scene, double fps);
  Recording(const Recording&) = delete;
  Recording& operator=(const Recording&) = delete;

  /// Also writes density and pressure, at the steps nearest to each multiple of `seconds`.
  void add_grids(const std::filesystem::path& path, double seconds);

  /// The step at which `observe` must next be called: the largest integer if there are no files.
  [[nodiscard]] std::int64_t next_step() const;
  /// Copies the crowd from the device only if this is that step.
  void observe(const Simulation& simulation);
  [[nodiscard]] std::int64_t frames() const { return sampler_.frames(); }

  [[nodiscard]] std::int64_t grids() const { return grids_written_; }

  void close();
  void publish();

 private:
  struct Output {
    std::unique_ptr<io::OutputFile> file;
    std::unique_ptr<io::FrameWriter> writer;
  };

  [[nodiscard]] std::int64_t next_frame_step() const;
  [[nodiscard]] std::int64_t next_grid_step() const;

  std::vector<Output> outputs_;
  io::FrameSampler sampler_;
  double time_step_;
  std::unique_ptr<io::OutputFile> grid_file_;
  double steps_per_grid_ = 1;
  std::int64_t grids_written_ = 0;
};

}  // namespace throng::cli
