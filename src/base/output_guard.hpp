#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "base/files.hpp"

namespace throng {

/// Keeps outputs from harming inputs, and each other. While a guard lives, every file that its
/// thread reads becomes one of its inputs, and every `OutputFile` that the thread opens is checked
/// against them. Guards nest. All refusals are `InputError`s.
class OutputGuard {
 public:
  using Path = std::filesystem::path;
  struct Input {
    Path file;
    std::string reason = "the scene reads it";  ///< Why it cannot be written.
  };

  /// Refuses `outputs` that cannot be written, are among `inputs`, or name one file twice. It
  /// leaves nothing behind, so it can come before any work. A later attempt to read one of them
  /// throws.
  OutputGuard(std::vector<Input> inputs, const std::vector<Path>& outputs);
  /// For the files of a scene.
  explicit OutputGuard(const std::vector<Path>& inputs, const std::vector<Path>& outputs = {});
  OutputGuard(const OutputGuard&) = delete;
  OutputGuard& operator=(const OutputGuard&) = delete;
  ~OutputGuard();

  /// Throws if `output` is an input of any guard of this thread.
  static void check(const Path& output);

  /// For an output that also replaces or removes other files, such as the frames of a series.
  /// Throws if `is_side_file` holds for an input or for another output. It is given absolute paths,
  /// with no links in their folders.
  static void check_side_files(const Path& output,
                               const std::function<bool(const Path&)>& is_side_file);

  /// Whether a guard of this thread has been told that `file` will be written.
  static bool is_output(const Path& file);

 private:
  void add(Input input);

  std::vector<Input> inputs_;
  std::vector<Path> outputs_;
  ReadLog reads_;
  OutputGuard* outer_;
};

/// Whether writing to `a` would spoil `b`: both lead to one file, which need not exist yet.
bool is_same_file(const std::filesystem::path& a, const std::filesystem::path& b);

}  // namespace throng
