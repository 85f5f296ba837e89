#pragma once

#include "import/plan.hpp"
#include "scene/ground.hpp"
#include "scene/spec.hpp"
#include "scene/toml_value.hpp"

namespace throng::scene {

Names world_keys();

struct World {
  Ground ground;
  imports::Plan plan;  ///< Empty for WKT.
};

/// Reads `[world]` and `[city]`, and sets what they say in `spec`.
World read_world(const TomlValue& top, const std::filesystem::path& folder, Spec& spec);

}  // namespace throng::scene
