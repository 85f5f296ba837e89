#pragma once

#include <filesystem>

#include "scene/ground.hpp"
#include "scene/spec.hpp"
#include "scene/toml_value.hpp"

namespace throng::scene {

Names markers_keys();

/// Reads `[markers]` into `spec.markers`.
void read_markers(const TomlValue& top, const Ground& ground, const std::filesystem::path& folder,
                  Spec& spec);

}  // namespace throng::scene
