#pragma once

#include "scene/spec.hpp"
#include "scene/toml_value.hpp"

namespace throng::scene {

Names routing_keys();

/// Reads `[routing]`.
void read_routing(const TomlValue& table, Spec& spec);

}  // namespace throng::scene
