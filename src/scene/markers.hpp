#pragma once

// `[markers]` and `[[stroke]]`.

#include <filesystem>

#include "scene/ground.hpp"
#include "scene/spec.hpp"
#include "scene/toml_value.hpp"

namespace throng::scene {

/// Sets `spec.markers`. The duration must be known.
void read_markers(const TomlValue& top, const Ground& ground, const std::filesystem::path& folder,
                  Spec& spec);

/// What a stroke counts for against `limits::stroke_outline`. Metres.
double outline_of(const Stroke& stroke);

}  // namespace throng::scene
