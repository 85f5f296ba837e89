#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <vector>

#include "io/formats.hpp"
#include "io/frame_sampler.hpp"
#include "io/output_file.hpp"

namespace throng::cli {

/// The frames of one run, on their way to every -o file. None appears before `publish`.
class Recording {
 public:
  /// Warns of a file that is likely to take gigabytes.
  Recording(const std::vector<std::filesystem::path>& paths, const SceneInfo& scene, double fps);
  Recording(const Recording&) = delete;
  Recording& operator=(const Recording&) = delete;

  /// The step at which `observe` must next be called: the largest integer if there are no files.
  [[nodiscard]] std::int64_t next_step() const;
  /// Copies the crowd from the device only if this is that step.
  void observe(const Simulation& simulation);
  [[nodiscard]] std::int64_t frames() const { return sampler_.frames(); }

  void close();
  void publish();

 private:
  struct Output {
    std::unique_ptr<io::OutputFile> file;
    std::unique_ptr<io::FrameWriter> writer;
  };
  std::vector<Output> outputs_;
  io::FrameSampler sampler_;
};

}  // namespace throng::cli
