#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "base/location.hpp"

namespace throng {

/// The file that a scene in `folder` means by `written`, which may be spelt as Windows allows: with
/// backslashes, or in another letter case. Fails at `where` if there is none.
std::filesystem::path find_file(const std::string& written, const std::filesystem::path& folder,
                                const Location& where, std::vector<std::string>& warnings);

/// The whole of a regular file. Fails at `where`, the place that asks for it, for anything else.
std::string read_bytes(const std::filesystem::path& file, std::int64_t max_bytes,
                       const Location& where);

/// At most `count` of them, to tell the format by. None from anything but a readable, regular file.
std::string first_bytes(const std::filesystem::path& file, std::size_t count);

/// Lists the files that its thread reads while it lives. Logs nest, and each hears of every file.
class ReadLog {
 public:
  using Listener = std::function<void(const std::filesystem::path&)>;

  /// `listener` hears of each file before it is read, and may throw.
  explicit ReadLog(Listener listener = {});
  ReadLog(const ReadLog&) = delete;
  ReadLog& operator=(const ReadLog&) = delete;
  ~ReadLog();

  /// For a file that is not read by `read_bytes`, which does this itself.
  static void note(const std::filesystem::path& file);

  /// Absolute paths, each listed once.
  [[nodiscard]] const std::vector<std::filesystem::path>& files() const { return files_; }

 private:
  Listener listener_;
  std::vector<std::filesystem::path> files_;
  ReadLog* outer_;
};

}  // namespace throng
