#pragma once

#include <vector>

#include "scene/spec.hpp"
#include "scene/toml_value.hpp"

namespace throng::scene {

/// Reads `[detail]`.
Detail read_detail(const TomlValue& table, const std::vector<Camera>& cameras);

}  // namespace throng::scene
