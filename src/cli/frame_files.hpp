#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/output_file.hpp"
#include "cache/formats.hpp"
#include "cli/output_choice.hpp"

namespace throng::cli {

/// The -o files of one command.
class FrameFiles {
 public:
  /// Whether frames that took a run to make should outlive a failure, where the format allows it.
  enum class Worth { only_whole, every_frame };

  FrameFiles(const OutputChoice& choice, const SceneInfo& scene, const cache::WriteOptions& options,
             Worth worth);
  FrameFiles(const FrameFiles&) = delete;
  FrameFiles& operator=(const FrameFiles&) = delete;
  /// After a failure, says where the frames that were kept are.
  ~FrameFiles();

  [[nodiscard]] bool empty() const { return outputs_.empty(); }

  /// Leaves out the frames and the people that were not chosen.
  void write(std::int64_t number, const Frame& frame);
  /// All of it, to the file at that index alone.
  void write(std::size_t index, std::int64_t number, const Frame& frame);

  /// That file replaces an earlier one as soon as it holds frame `number`, and not without it.
  void supersede_from(std::size_t index, std::int64_t number) {
    outputs_.at(index).supersedes_from = number;
  }

  /// Those that are of use while they grow.
  void flush_to_disk();
  /// Files that are not `complete` will replace no earlier ones.
  void close(bool complete);
  /// Returns a line for each file.
  std::string publish();
  /// Throws if `close` found that no chosen frame came, and so dropped the files.
  void require_frames() const;

 private:
  struct Output {
    std::unique_ptr<OutputFile> file;
    std::unique_ptr<cache::FrameWriter> writer;
    std::int64_t frames = 0;
    bool is_timeless = false;
    std::optional<std::int64_t> supersedes_from;
  };

  const OutputChoice& choice_;
  std::vector<Output> outputs_;
  bool has_people_ = false, is_complete_ = false, missed_all_ = false;
};

}  // namespace throng::cli
