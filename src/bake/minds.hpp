#pragma once

#include <vector>

#include "bake/ways.hpp"
#include "kernels/state/city_tables.hpp"
#include "kernels/state/mind_tables.hpp"

namespace throng::bake {

/// All that people know and mean to do; see `kernels::Minds`. Every back end can be copied into it.
struct Psyche {
  std::vector<kernels::Order> orders;
  std::vector<kernels::Mind> minds;
  std::vector<int> known, truth;
  std::vector<kernels::SwitchState> switched;
  std::vector<int> load, counted, holders;
  std::vector<kernels::PlaceState> place_states;
  // These need no minds.
  std::vector<int> crossings;  ///< See `kernels::Measures`.
  std::vector<kernels::Walk> walks;
  std::vector<int> flows;  ///< See `kernels::Tiles`.
};

/// Calls `visit(name, member)` for each member of `Psyche`. Checkpoints store the names.
template <class Visit>
void for_each_part_of_psyche(Visit visit) {
  visit("orders", &Psyche::orders);
  visit("minds", &Psyche::minds);
  visit("known", &Psyche::known);
  visit("truth", &Psyche::truth);
  visit("switched", &Psyche::switched);
  visit("way_loads", &Psyche::load);
  visit("way_counts", &Psyche::counted);
  visit("holders", &Psyche::holders);
  visit("place_states", &Psyche::place_states);
  visit("crossings", &Psyche::crossings);
  visit("walks", &Psyche::walks);
  visit("flows", &Psyche::flows);
}

/// See `kernels::Minds`. All is empty, and `period` is 0, in a scene without minds.
struct Minds {
  int period = 0;
  kernels::PanicRules panic{};
  kernels::ContagionRules contagion{};
  std::vector<kernels::Personality> characters;
  int words = 0, door_words = 0;

  std::vector<kernels::Behaviour> states;
  std::vector<kernels::Transition> transitions;
  std::vector<int> state_legs;
  int idle_leg = -1, first_panic_profile = 0;

  std::vector<kernels::Switch> switches;
  std::vector<kernels::Change> changes;
  std::vector<kernels::Signal> signals;
  std::vector<kernels::Segment> edges;

  Ways ways;
  std::vector<kernels::Place> places;
  std::vector<kernels::Float2> spots;
};

struct Baked;

/// Completes `baked`, which has its routes, its people, and `state_legs` and `idle_leg`: adds the
/// doors to its walls, and the profiles of panic. Throws `InputError`.
void bake_minds(const scene::Spec& spec, Baked& baked);

}  // namespace throng::bake
