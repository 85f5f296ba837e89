#pragma once

#include <vector>

#include "scene/ground.hpp"
#include "scene/toml_value.hpp"
#include "throng/set.hpp"

namespace throng::scene {

Names block_keys();

/// Reads the `[[block]]` tables.
std::vector<Block> read_blocks(const TomlValue& top, const Ground& ground);

}  // namespace throng::scene
