#pragma once

#include "scene/mind_spec.hpp"
#include "scene/toml_value.hpp"

namespace throng::scene {

/// Reads `[panic]`.
PanicSettings read_panic(const TomlValue& table);

}  // namespace throng::scene
