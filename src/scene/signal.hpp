#pragma once

#include <vector>

#include "scene/ground.hpp"
#include "scene/mind_spec.hpp"
#include "scene/toml_value.hpp"

namespace throng::scene {

/// Reads `[[alarm]]`, `[[hazard]]` and `[[event]]`, which share their names and their limit.
std::vector<Signal> read_signals(const TomlValue& top, Ground& ground);

}  // namespace throng::scene
