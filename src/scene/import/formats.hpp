#pragma once

#include "scene/field.hpp"
#include "scene/ground.hpp"
#include "scene/import/plan.hpp"
#include "scene/spec.hpp"

namespace throng::scene {

struct World {
  Ground ground;
  Plan plan;  ///< Empty for WKT.
};

/// Reads `[world]` and `[city]`, and sets what they say in `spec`.
World read_world(const Field& top, const std::filesystem::path& folder, Spec& spec);

}  // namespace throng::scene
