#pragma once

// Format 1 has every table as the bake numbered it, with an entry for everyone in the scene.

#include <vector>

#include "engine/checkpoint/run.hpp"

namespace throng::engine::format1 {

/// `attendance` comes with all additions that were ever made.
void complete(const CheckpointReader& file, const bake::Baked& scene, Attendance& attendance);

bake::FeatureState get_features(const CheckpointReader& file, const bake::Baked& scene);

}  // namespace throng::engine::format1
