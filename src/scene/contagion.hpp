#pragma once

#include "scene/mind_spec.hpp"
#include "scene/toml_value.hpp"

namespace throng::scene {

/// Reads `[contagion]`.
Contagion read_contagion(const TomlValue& table);

}  // namespace throng::scene
