#pragma once

#include <vector>

#include "bake/baked.hpp"
#include "sim/engine.hpp"

namespace throng::sim {

/// Groups of people who get nowhere, in local coordinates, largest first.
std::vector<StuckGroup> find_stuck(const bake::Routes& routes, std::vector<Progress> people);

}  // namespace throng::sim
