#pragma once

// What is done with the state of minds, whichever back end it comes from.

#include <cstring>
#include <vector>

#include "bake/baked.hpp"
#include "engine/checkpoint_file.hpp"
#include "engine/engine.hpp"
#include "throng/frame.hpp"

namespace throng::engine {

/// A member of `Psyche` as plain words.
template <class T>
std::span<const int> words_of(const std::vector<T>& values) {
  return {reinterpret_cast<const int*>(values.data()), values.size() * (sizeof(T) / sizeof(int))};
}

template <class T>
void put_words(CheckpointWriter& file, const std::string& name, const std::vector<T>& values) {
  const std::span<const int> words = words_of(values);
  file.put(name, std::vector(words.begin(), words.end()));
}

/// The file must have as many as `values` does, unless that is none.
template <class T>
void get_words(const CheckpointReader& file, const std::string& name, std::vector<T>& values) {
  if (const std::size_t size = words_of(values).size(); size > 0) {
    std::memcpy(static_cast<void*>(values.data()), file.get<int>(name, size).data(),
                size * sizeof(int));
  }
}

void add_to_hash(const bake::Psyche& psyche, StateHash& hash);

void save_psyche(CheckpointWriter& file, const bake::Psyche& psyche);
/// Refuses what could lead a step outside its tables.
bake::Psyche load_psyche(const CheckpointReader& file, const bake::Baked& scene);

/// `people` are those present.
Tally tally_of(const bake::Baked& scene, const bake::Psyche& psyche,
               const std::vector<Person>& people);
std::vector<Exposure> exposures_of(const bake::Baked& scene, const bake::Psyche& psyche);

}  // namespace throng::engine
