#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

#include "io/output_file.hpp"
#include "throng/frame.hpp"
#include "throng/scene_info.hpp"

namespace throng::io {

/// Turns frames into the bytes of one file.
class FrameWriter {
 public:
  virtual ~FrameWriter() = default;
  /// Frames come one after another.
  virtual void write(std::int64_t number, const Frame& frame) = 0;
  virtual void finish() {}
};

/// A kind of output file. Each is defined in a file of its own and listed below and in formats.cpp.
struct Format {
  std::string_view ending;  ///< In lower case, with its dot.
  std::string_view description;
  /// About what one person takes in one frame.
  double (*bytes_per_row)(const SceneInfo& scene, double fps);
  /// `file` must outlive the writer.
  std::unique_ptr<FrameWriter> (*open)(OutputFile& file, const SceneInfo& scene, double fps);
  OutputFile::Use use = OutputFile::Use::once_whole;
};

extern const Format cache_format, text_format;

/// In lower case, with its dot.
std::string ending_of(const std::filesystem::path& path);

/// The format that the ending of `path` names, in any letter case. Throws `InputError` for none.
const Format& format_of(const std::filesystem::path& path);

/// Every ending with its description, for help and errors.
std::string describe_formats();

}  // namespace throng::io
