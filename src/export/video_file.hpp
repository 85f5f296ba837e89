#pragma once

#include <sys/types.h>

#include <filesystem>

#include "base/output_file.hpp"
#include "export/picture_files.hpp"

namespace throng::exports {

/// H.264 in MP4, encoded by an ffmpeg on the PATH. No shell is involved, and ffmpeg never sees the
/// file's name. SIGPIPE must be ignored. Every member throws `Error`.
class VideoFile {
 public:
  /// `width` and `height` must be even.
  VideoFile(const std::filesystem::path& path, int width, int height, double fps);
  VideoFile(const VideoFile&) = delete;
  VideoFile& operator=(const VideoFile&) = delete;
  ~VideoFile();

  void write(const Pixels& pixels);
  /// See `OutputFile::publish`.
  std::filesystem::path publish(bool complete);

 private:
  /// Ends the input, and waits. Returns whether ffmpeg succeeded.
  bool stop();
  [[noreturn]] void fail() const;

  std::filesystem::path path_;
  OutputFile file_;
  int pipe_ = -1;
  pid_t encoder_ = 0;
};

}  // namespace throng::exports
