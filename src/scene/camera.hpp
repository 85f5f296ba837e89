#pragma once

#include <vector>

#include "scene/ground.hpp"
#include "scene/toml_value.hpp"
#include "throng/set.hpp"

namespace throng::scene {

Names camera_keyframe_keys();

/// Reads the `[[camera]]` tables.
std::vector<Camera> read_cameras(const TomlValue& top, const Ground& ground);

}  // namespace throng::scene
