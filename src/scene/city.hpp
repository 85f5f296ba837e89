#pragma once

#include "import/plan.hpp"
#include "scene/ground.hpp"
#include "scene/spec.hpp"
#include "scene/toml_value.hpp"

namespace throng::scene {

Names city_keys();

/// Reads `[city]`. It narrows `ground` to pavements and crossings, and gives `spec` its streets and
/// cars.
void read_city(const TomlValue& table, imports::Plan& plan, Ground& ground, Spec& spec);

}  // namespace throng::scene
