#pragma once

#include "scene/toml_value.hpp"
#include "throng/set.hpp"

namespace throng::scene {

Names look_keys();

/// Reads `[look]`, which never changes a run.
Look read_look(const TomlValue& table);

}  // namespace throng::scene
