#pragma once

#include <string>
#include <vector>

#include "bake/basics.hpp"
#include "bake/roster.hpp"
#include "bake/routes.hpp"
#include "bake/terrain.hpp"

namespace throng::bake {

/// All that crowds and their states can name to go to.
struct Destinations {
  const std::vector<scene::Goal>& goals;
  const std::vector<scene::Guide>& guides;
  const scene::MindSpec& minds;  ///< For its states and places.
  bool may_idle;                 ///< Whether people can be without one, as those with minds can.
  bool avoid_jams;               ///< On the way.
};

/// The routes, and the legs of them on which people set out.
struct Journeys {
  Routes routes;
  FirstLegs first_legs;
  // As in `kernels::Minds`.
  std::vector<int> state_legs;
  int idle_leg = -1;
  std::vector<std::string> field_goals;  ///< Where each field leads, in words.
};

/// Throws `InputError` for a goal near which no body fits, and past a limit.
Journeys plan_journeys(const Crowds& crowds, const Destinations& destinations,
                       const Terrain& terrain, const Basics& basics);

}  // namespace throng::bake
