#pragma once

// What the features of a scene change while it runs, on the host. Every back end can be copied into
// it. The tables of a feature that the scene does not use are empty.

#include <string_view>
#include <vector>

#include "kernels/state/city_tables.hpp"
#include "kernels/state/mind_tables.hpp"

namespace throng::bake {

/// All that people know and mean to do; see `kernels::Minds`.
struct MindState {
  // Personal.
  std::vector<kernels::Order> orders;
  std::vector<kernels::Mind> minds;
  std::vector<int> known;

  std::vector<int> load, counted;
  std::vector<int> holders;  ///< Ids.
  std::vector<kernels::PlaceState> place_states;
};

/// See `kernels::Switches`.
struct SwitchStates {
  std::vector<kernels::SwitchState> states;
  std::vector<int> truth;
};

/// Personal tables have an entry for each of some list of ids.
struct FeatureState {
  MindState mind_state;
  SwitchStates switches;
  std::vector<kernels::Walk> walks;  ///< Personal.
  std::vector<int> crossings;        ///< See `kernels::Measures`.
  std::vector<int> flows;            ///< See `kernels::Tiles`.
};

inline bool is_personal(std::string_view table) {
  return table == "orders" || table == "minds" || table == "known" || table == "walks";
}

/// Calls `visit(name, table...)` with each table of the states, in the order of the hash. The names
/// are those of format 1 of the checkpoint.
template <class Visit, class... State>
void for_each_table(Visit visit, State&... state) {
  visit("orders", state.mind_state.orders...);
  visit("minds", state.mind_state.minds...);
  visit("known", state.mind_state.known...);
  visit("truth", state.switches.truth...);
  visit("switched", state.switches.states...);
  visit("way_loads", state.mind_state.load...);
  visit("way_counts", state.mind_state.counted...);
  visit("holders", state.mind_state.holders...);
  visit("place_states", state.mind_state.place_states...);
  visit("crossings", state.crossings...);
  visit("walks", state.walks...);
  visit("flows", state.flows...);
}

}  // namespace throng::bake
