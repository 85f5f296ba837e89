#pragma once

#include <span>

#include "engine/checkpoint/run.hpp"

namespace throng::engine {

/// The personal tables of `features` are those of `ids`.
void put_features(CheckpointWriter& file, const bake::Baked& scene, const std::vector<int>& ids,
                  const bake::FeatureState& features);
/// Fills in `recorded` and `features`.
void get_features(const CheckpointReader& file, const bake::Baked& scene, Resumption& resumption);

/// Of the recorded ids, in a scene with movers.
void put_memories(CheckpointWriter& file, const std::vector<kernels::MoverMemory>& memories);
std::vector<kernels::MoverMemory> get_memories(const CheckpointReader& file, std::size_t count);

}  // namespace throng::engine
