#pragma once

// Format 1 has every table as the bake numbered it, with an entry for everyone in the scene.

#include <vector>

#include "engine/checkpoint/run.hpp"

namespace throng::engine::format1 {

/// The ids of those who have not entered: the scene's, if they are due, and all of the reserves.
std::vector<int> get_outsiders(const CheckpointReader& file, const bake::Baked& scene, int step);

bake::FeatureState get_features(const CheckpointReader& file, const bake::Baked& scene);

}  // namespace throng::engine::format1
