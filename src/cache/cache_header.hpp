#pragma once

// The first record of a cache: the scene and the channels, as JSON.

#include <string>
#include <string_view>

#include "base/records.hpp"
#include "cache/channels.hpp"
#include "throng/scene_info.hpp"

namespace throng::cache {

inline constexpr FileKind cache_file{"THRONG\x1A\x43", "cache", 2};

struct CacheHeader {
  double fps = 0;
  SceneInfo scene;  ///< Its files and warnings are not stored, and its attributes only as channels.
  std::vector<Channel> channels = {};
};

std::string to_text(const CacheHeader& header);
/// Throws `Malformed` unless the text holds a scene that is safe to draw, and sound channels.
CacheHeader read_cache_header(std::string_view text);

}  // namespace throng::cache
