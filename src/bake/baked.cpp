#include "bake/baked.hpp"

namespace throng::bake {

FeatureState Baked::first_features(std::span<const int> ids) const {
  FeatureState first = features;
  MindState& state = first.mind_state;
  for (const int id : minds.period > 0 ? ids : std::span<const int>{}) {
    state.orders.push_back(people.roster.first_order(id));
    state.minds.push_back(people.roster.first_mind(id));
  }
  state.known.resize(state.minds.size() * static_cast<std::size_t>(minds.words));
  first.walks.resize(streets.has_walks() ? ids.size() : 0);
  return first;
}

}  // namespace throng::bake
