#pragma once

#include "import/map/features.hpp"

namespace throng::imports {

/// The features on the storey that `level` in `[world]` chooses: by default 0, or else the lowest.
/// A feature that names no storey is on all. Warns of the storeys that a default leaves out.
/// `makes_a_storey` tells the features without which there is none.
std::vector<Feature> on_chosen_level(std::vector<Feature> features,
                                     bool (*makes_a_storey)(const Feature&), const PlanFile& file);

}  // namespace throng::imports
