#pragma once

#include "bake/baked.hpp"
#include "engine/checkpoint_file.hpp"

namespace throng::engine {

/// Refuses what could lead a step outside its tables.
void check_features(const CheckpointReader& file, const bake::Baked& scene,
                    const bake::FeatureState& features);

}  // namespace throng::engine
