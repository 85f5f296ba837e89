#pragma once

#include <vector>

#include "scene/ground.hpp"
#include "scene/mind_spec.hpp"
#include "scene/toml_value.hpp"

namespace throng::scene {

/// Reads the `[[measure]]` tables.
std::vector<Measure> read_measures(const TomlValue& top, Ground& ground);

}  // namespace throng::scene
