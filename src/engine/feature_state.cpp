#include "engine/feature_state.hpp"

#include <algorithm>
#include <numeric>

namespace throng::engine {

std::vector<int> numbers_below(std::int64_t end) {
  std::vector<int> numbers(static_cast<std::size_t>(end));
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

std::vector<int> ids_with_tables(const bake::Baked& scene) {
  return numbers_below(scene.has_personal_state() ? scene.info.people : 0);
}

void add_to_hash(const bake::FeatureState& features, StateHash& hash) {
  bake::for_each_table(
      [&](std::string_view name, const auto& table) {
        // Measuring a run does not change it.
        if (name != "crossings") hash.add_words(table);
      },
      features);
}

Tally tally_of(const bake::Baked& scene, const bake::FeatureState& features,
               const std::vector<Person>& people) {
  Tally tally;
  tally.states.resize(scene.minds.states.size());
  tally.areas.resize(scene.areas.size());
  for (const Person& person : people) {
    if (person.state >= 0) {
      ++tally.states[static_cast<std::size_t>(person.state)];
    }
    tally.panicked += (person.traits & Person::panicked) != 0 ? 1 : 0;
    tally.caught += (person.traits & Person::caught) != 0 ? 1 : 0;
    tally.fallen += person.activity == Activity::fallen ? 1 : 0;
    for (std::size_t k = 0; k < scene.areas.size(); ++k) {
      tally.areas[k] += scene.areas[k].contains({person.x, person.y}) ? 1 : 0;
    }
  }
  for (const kernels::PlaceState& place : features.mind_state.place_states) {
    tally.places.push_back({place.queued, place.seated});
  }
  for (std::size_t k = 0; k < scene.lines.size(); ++k) {
    tally.lines.push_back({features.crossings[2 * k], features.crossings[2 * k + 1]});
  }
  return tally;
}

std::vector<Exposure> exposures_of(Engine& engine) {
  const bake::Baked& scene = engine.scene();
  if (scene.minds.period == 0) {
    return {};
  }
  const bake::MindState state = engine.features(ids_with_tables(scene)).mind_state;
  std::vector<Exposure> exposures;
  for (std::size_t id = 0; id < state.minds.size(); ++id) {
    const kernels::Mind& mind = state.minds[id];
    const bool has_it = (state.orders[id].sign & kernels::Order::caught) != 0;
    exposures.push_back(
        {mind.exposure,
         has_it ? std::optional(std::max(mind.caught, 0) * scene.info.time_step) : std::nullopt});
  }
  return exposures;
}

}  // namespace throng::engine
