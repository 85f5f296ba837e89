#pragma once

#include <cstdint>

#include "throng/scene_info.hpp"

namespace throng::cache {

/// Throws `Malformed` unless `scene` keeps the promises of its header, and the limits of a scene
/// file. Tints and attributes are checked as they are read.
void check_scene(const SceneInfo& scene);

/// Of the world, goals, obstacles, doors, seed and time step, the names of signals, states and
/// places, and each crowd's model, size and radius. It takes nothing from baking, so a later
/// release finds the same.
std::uint32_t fingerprint_of(const SceneInfo& scene);

}  // namespace throng::cache
