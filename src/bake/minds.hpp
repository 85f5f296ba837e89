#pragma once

#include <cstdint>
#include <vector>

#include "bake/basics.hpp"
#include "bake/feature_state.hpp"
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

  Ways ways;
  std::vector<kernels::Place> places;
  std::vector<kernels::Float2> spots;
};

struct Journeys;

/// Throws `InputError`.
Minds bake_minds(const scene::MindSpec& given, const Crowds& crowds, const world::Ground& ground,
                 const Journeys& journeys, const Basics& basics);

/// Refuses a scene in which what so many `people` know would pass a limit.
void check_knowledge(const Minds& minds, std::int64_t people, const Location& where);

/// At time 0, without the personal tables.
MindState first_state(const Minds& minds);

}  // namespace throng::bake
