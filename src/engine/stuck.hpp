#pragma once

#include <vector>

#include "bake/baked.hpp"
#include "engine/engine.hpp"

namespace throng::engine {

/// Groups of people who get no nearer to their goals, in local coordinates, largest first.
std::vector<StuckGroup> find_stuck(const bake::Baked& scene, Engine& engine);

}  // namespace throng::engine
