#pragma once

// What the header of a cache says of the values in its frames.

#include <span>
#include <string>
#include <vector>

#include "throng/scene_info.hpp"

namespace throng::cache {

inline constexpr std::size_t most_channels = 256, most_attributes = 64;

/// One value of everyone, in each frame.
struct Channel : Attribute {
  /// If not, it is built in: to this release, or to a later one. The two kinds have their names
  /// apart, so no new built-in channel can take that of an attribute in an older file.
  bool is_attribute = false;
};

/// Those that are written: the built-in ones in the order of their table, and then the attributes.
std::vector<Channel> channels_of(const SceneInfo& scene);

/// Format 1 always has these, and does not name them.
std::vector<Channel> channels_of_format_1();

/// Throws `Malformed` unless frames with these channels can be read.
void check_channels(std::span<const Channel> channels);

std::vector<Attribute> attributes_among(std::span<const Channel> channels);

/// The names of those that only a later release can read.
std::vector<std::string> unknown_among(std::span<const Channel> channels);

}  // namespace throng::cache
