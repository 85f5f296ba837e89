#pragma once

// A map of a town: its buildings, and the ground round them.

#include "import/map/features.hpp"

namespace throng::imports {

/// False for what stands above or below the ground, and for what is tagged as something else.
bool blocks_the_way(const Tags& tags);
bool is_building(const Feature& feature);

Plan town_of(std::vector<Feature> features, const PlanFile& file);

}  // namespace throng::imports
