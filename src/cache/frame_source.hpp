#pragma once

// Frames that can be read in any order, from wherever they come. All of this throws `InputError`.

#include <memory>

#include "throng/cache.hpp"

namespace throng::scene {
class TomlValue;
}

namespace throng::cache {

class FrameSource {
 public:
  virtual ~FrameSource() = default;

  /// For `first <= number <= last`.
  [[nodiscard]] virtual Frame frame(std::int64_t number) = 0;
  /// Another reader of the same frames, which keeps a place of its own.
  [[nodiscard]] virtual std::unique_ptr<FrameSource> clone() const = 0;

  SceneInfo info;
  double fps = 0;
  std::int64_t first = 0, last = 0;
};

std::unique_ptr<FrameSource> open_cache(const std::filesystem::path& file);
std::unique_ptr<FrameSource> open_recording(const std::filesystem::path& file,
                                            const CacheOptions& options);

/// `take` with the `[[edit]]` tables of `top` laid over it.
std::unique_ptr<FrameSource> edited(std::unique_ptr<FrameSource> take, const scene::TomlValue& top);

}  // namespace throng::cache
