#pragma once

// What is done with the state of features, whichever back end it comes from.

#include <cstdint>
#include <vector>

#include "bake/baked.hpp"
#include "engine/engine.hpp"
#include "throng/frame.hpp"

namespace throng::engine {

std::vector<int> numbers_below(std::int64_t end);
/// Everyone, or nobody in a scene that has no personal tables.
std::vector<int> ids_with_tables(const bake::Baked& scene);

void add_to_hash(const bake::FeatureState& features, StateHash& hash);

/// `people` are those present.
Tally tally_of(const bake::Baked& scene, const bake::FeatureState& features,
               const std::vector<Person>& people);
std::vector<Exposure> exposures_of(Engine& engine);

}  // namespace throng::engine
