#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

#include "base/output_file.hpp"
#include "throng/frame.hpp"
#include "throng/scene_info.hpp"

namespace throng::cache {

enum class UsdForm { instancer, points, skel };

struct WriteOptions {
  double fps = 25;
  bool y_is_up = false;
  double unit = 1;  ///< Metres.
  UsdForm usd = UsdForm::instancer;
  std::int64_t clip_frames = 0;  ///< In each of USD's value clips; 0 for none.
  bool has_everyone = false;     ///< Whether all the scene's people are likely to appear.
};

/// Turns frames into the bytes of one file.
class FrameWriter {
 public:
  virtual ~FrameWriter() = default;
  /// Frames come one after another.
  virtual void write(std::int64_t number, const Frame& frame) = 0;
  /// A file that is not `complete` must replace no earlier one.
  virtual void finish(bool /*complete*/) {}
  /// Gives their names to any files that belong to this one.
  virtual void publish() {}
};

/// A kind of output file. Each is defined in a file of its own, and listed in export/formats.cpp.
struct Format {
  std::string_view ending;  ///< In lower case, with its dot.
  std::string_view description;
  /// About what one person takes in one frame.
  double (*bytes_per_row)(const SceneInfo& scene, const WriteOptions& options);
  /// `file` and `scene` must outlive the writer.
  std::unique_ptr<FrameWriter> (*open)(OutputFile& file, const SceneInfo& scene,
                                       const WriteOptions& options);
  OutputFile::Use use = OutputFile::Use::once_whole;
};

/// For `Format::open`.
template <class Writer>
std::unique_ptr<FrameWriter> open_as(OutputFile& file, const SceneInfo& scene,
                                     const WriteOptions& options) {
  return std::make_unique<Writer>(file, scene, options);
}

/// For `Format::bytes_per_row`.
template <int bytes>
double about(const SceneInfo& /*scene*/, const WriteOptions& /*options*/) {
  return bytes;
}

extern const Format cache_format;

/// In lower case, with its dot.
std::string ending_of(const std::filesystem::path& path);

}  // namespace throng::cache
