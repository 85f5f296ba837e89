#pragma once

#include "scene/ground.hpp"
#include "scene/spec.hpp"
#include "scene/toml_value.hpp"

namespace throng::scene {

/// Reads doors, alarms, hazards, events, places and measures. Throws `InputError`.
void read_fixtures(const TomlValue& top, Ground& ground, Spec& spec);

}  // namespace throng::scene
