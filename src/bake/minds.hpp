#pragma once

#include <vector>

#include "bake/ways.hpp"
#include "kernels/state/mind_tables.hpp"

namespace throng::bake {

/// See `kernels::Minds`. All is empty, and `period` is 0, in a scene without minds.
struct Minds {
  int period = 0;
  kernels::PanicRules panic{};
  kernels::ContagionRules contagion{};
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
