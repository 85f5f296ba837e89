#pragma once

#include "scene/ground.hpp"
#include "scene/spec.hpp"
#include "scene/toml_value.hpp"

namespace throng::scene {

/// Reads `[look]`, `[[block]]` and `[[camera]]`, none of which changes a run. Throws `InputError`.
void read_look(const TomlValue& top, const Ground& ground, Spec& spec);

Colour read_colour(const TomlValue& field);

}  // namespace throng::scene
