#pragma once

#include <vector>

#include "scene/ground.hpp"
#include "scene/mind_spec.hpp"
#include "scene/toml_value.hpp"

namespace throng::scene {

/// Reads the `[[door]]` tables.
std::vector<Door> read_doors(const TomlValue& top, const Ground& ground);

}  // namespace throng::scene
