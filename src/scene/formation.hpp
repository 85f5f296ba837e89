#pragma once

#include "scene/ground.hpp"
#include "scene/spec.hpp"
#include "scene/toml_value.hpp"

namespace throng::scene {

Names formation_keys();

/// Gives a crowd that has its guide, count and speed a row for each slot.
void read_formation(const TomlValue& table, const Ground& ground, const Spec& spec, Crowd& crowd);

}  // namespace throng::scene
