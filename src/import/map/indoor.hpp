#pragma once

#include "import/map/indoor_tags.hpp"

namespace throng::imports {

/// The floor of one storey, without its walls, and its exits. Some feature must show an inside.
Plan storey_of(std::vector<Feature> features, const PlanFile& file);

}  // namespace throng::imports
