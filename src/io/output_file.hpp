#pragma once

#include <filesystem>
#include <optional>
#include <string_view>
#include <vector>

namespace throng::io {

/// A file that appears whole or not at all. Bytes go to a draft beside it, which `publish` renames
/// and the destructor otherwise removes. A link is followed and kept. Devices, pipes and the
/// process's own output streams cannot be replaced, so they are written in place.
class OutputFile {
 public:
  /// Throws `InputError` if `path` cannot be written.
  explicit OutputFile(std::filesystem::path path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  /// Unbuffered. These three throw `Error`.
  void write(std::string_view bytes);
  /// Some file systems report a full disk only here: close all of a run's files, then publish them.
  void close();
  void publish();

 private:
  std::filesystem::path path_;
  std::filesystem::path draft_;  ///< Empty when writing in place, and once published.
  int descriptor_ = -1;
};

/// Writes and publishes a whole file.
void write_file(const std::filesystem::path& path, std::string_view bytes);

/// Throws `InputError` unless each of `outputs` can be written without harm to another or to
/// `scene`. Leaves nothing behind, so it can be called before any work is done.
void check_outputs(const std::vector<std::filesystem::path>& outputs,
                   const std::optional<std::filesystem::path>& scene);

/// Throws `InputError` if one of `outputs` is among the files that a scene `reads`.
void check_not_read(const std::vector<std::filesystem::path>& outputs,
                    const std::vector<std::filesystem::path>& reads);

/// Whether what is written to `path` would mix with what is printed.
bool is_standard_output(const std::filesystem::path& path);

}  // namespace throng::io
