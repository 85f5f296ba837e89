#pragma once

#include <vector>

#include "scene/ground.hpp"
#include "scene/spec.hpp"
#include "scene/toml_value.hpp"

namespace throng::scene {

Names guide_keys();

/// Reads the `[[guide]]` tables.
std::vector<Guide> read_guides(const TomlValue& top, const Ground& ground);

}  // namespace throng::scene
