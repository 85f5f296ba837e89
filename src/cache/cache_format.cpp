// Writes the cache that cache_file.cpp reads.

#include <algorithm>
#include <cmath>
#include <utility>

#include "cache/cache_header.hpp"
#include "cache/formats.hpp"
#include "cache/frame_codec.hpp"

namespace throng::cache {
namespace {

class CacheWriter final : public FrameWriter {
 public:
  CacheWriter(OutputFile& file, const SceneInfo& scene, const WriteOptions& options)
      : records_(file, cache_file),
        encoder_(scene, options.fps),
        key_interval_(
            std::clamp<std::int64_t>(std::llround(options.fps), 1, longest_key_interval)) {
    records_.write(RecordType::header, 0,
                   std::array{to_text({options.fps, scene, channels_of(scene)})});
  }

  void write(std::int64_t number, const Frame& frame) override {
    const bool is_key = std::exchange(is_first_, false) || number % key_interval_ == 0;
    if (is_key) encoder_.forget();
    records_.write(is_key ? RecordType::key_frame : RecordType::frame, number,
                   encoder_.encode(frame));
  }

  void finish(bool /*complete*/) override { records_.finish(); }

 private:
  /// A seek decodes up to this many frames.
  static constexpr std::int64_t longest_key_interval = 60;

  RecordWriter records_;
  FrameEncoder encoder_;
  std::int64_t key_interval_;
  bool is_first_ = true;
};

/// Fewer frames are harder to predict, and more of them are key frames.
double bytes_per_row(const SceneInfo& scene, const WriteOptions& options) {
  return 4 + std::min(25 / options.fps, 9.0) + static_cast<double>(scene.attributes.size());
}

}  // namespace

const Format cache_format{".throng", "the cache", bytes_per_row, open_as<CacheWriter>,
                          OutputFile::Use::while_it_grows};

}  // namespace throng::cache
