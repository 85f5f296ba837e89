#pragma once

#include "scene/spec.hpp"
#include "scene/toml_value.hpp"

namespace throng::scene {

Names pressure_keys();

/// Reads `[pressure]`.
PressureSettings read_pressure(const TomlValue& table);

}  // namespace throng::scene
