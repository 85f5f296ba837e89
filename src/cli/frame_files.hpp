#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "io/formats.hpp"
#include "io/output_file.hpp"

namespace throng::cli {

/// The -o files of one command.
class FrameFiles {
 public:
  /// Whether frames that took a run to make should outlive a failure, where the format allows it.
  enum class Worth { only_whole, every_frame };

  FrameFiles(const std::vector<std::filesystem::path>& paths, const SceneInfo& scene, double fps,
             Worth worth);
  FrameFiles(const FrameFiles&) = delete;
  FrameFiles& operator=(const FrameFiles&) = delete;
  /// After a failure, says where the frames that were kept are.
  ~FrameFiles();

  [[nodiscard]] bool empty() const { return outputs_.empty(); }

  void write(std::int64_t number, const Frame& frame);
  /// To the file at that index of `paths` alone.
  void write(std::size_t index, std::int64_t number, const Frame& frame);

  /// That file replaces an earlier one as soon as it holds frame `number`, and not without it.
  void supersede_from(std::size_t index, std::int64_t number) {
    outputs_.at(index).supersedes_from = number;
  }

  /// Those that are of use while they grow.
  void flush_to_disk();
  void close();
  /// Returns a line for each file. Files that are not `complete` replace no earlier ones.
  std::string publish(bool complete);

 private:
  struct Output {
    std::unique_ptr<io::OutputFile> file;
    std::unique_ptr<io::FrameWriter> writer;
    std::int64_t frames = 0;
    std::optional<std::int64_t> supersedes_from;
  };

  std::vector<Output> outputs_;
};

}  // namespace throng::cli
