#pragma once

// What is done with the state of minds, whichever back end it comes from.

#include <vector>

#include "bake/baked.hpp"
#include "io/checkpoint.hpp"
#include "sim/engine.hpp"
#include "throng/frame.hpp"

namespace throng::sim {

/// A member of `Psyche` as plain words.
template <class T>
std::span<const int> words_of(const std::vector<T>& values) {
  return {reinterpret_cast<const int*>(values.data()), values.size() * (sizeof(T) / sizeof(int))};
}

void add_to_hash(const bake::Psyche& psyche, StateHash& hash);

void save_psyche(io::CheckpointWriter& file, const bake::Psyche& psyche);
/// Refuses what could lead a step outside its tables.
bake::Psyche load_psyche(const io::CheckpointReader& file, const bake::Baked& scene);

/// `people` are those present.
Tally tally_of(const bake::Baked& scene, const bake::Psyche& psyche,
               const std::vector<Person>& people);
std::vector<Exposure> exposures_of(const bake::Baked& scene, const bake::Psyche& psyche);

}  // namespace throng::sim
