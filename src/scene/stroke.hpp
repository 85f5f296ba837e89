#pragma once

#include "scene/ground.hpp"
#include "scene/spec.hpp"
#include "scene/toml_value.hpp"

namespace throng::scene {

Names stroke_keys();

/// Reads the `[[stroke]]` tables into `spec.markers`. The duration must be known.
void read_strokes(const TomlValue& top, const Ground& ground, Spec& spec);

/// What a stroke counts for against `limits::stroke_outline`. Metres.
double outline_of(const Stroke& stroke);

}  // namespace throng::scene
