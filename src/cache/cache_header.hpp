#pragma once

// The first record of a cache: the scene, as JSON.

#include <string>
#include <string_view>

#include "base/records.hpp"
#include "throng/scene_info.hpp"

namespace throng::cache {

inline constexpr FileKind cache_file{"THRONG\x1A\x43", "cache", 1};

struct CacheHeader {
  double fps = 0;
  SceneInfo scene;  ///< Its files and warnings are not stored.
};

std::string to_text(const CacheHeader& header);
/// Throws `Malformed` unless the text holds a scene that is safe to draw.
CacheHeader read_cache_header(std::string_view text);

}  // namespace throng::cache
