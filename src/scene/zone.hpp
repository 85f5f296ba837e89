#pragma once

#include <vector>

#include "scene/ground.hpp"
#include "scene/spec.hpp"
#include "scene/toml_value.hpp"

namespace throng::scene {

Names zone_keys();

/// Reads the `[[zone]]` tables.
std::vector<Zone> read_zones(const TomlValue& top, Ground& ground);

}  // namespace throng::scene
