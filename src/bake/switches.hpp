#pragma once

#include <string>
#include <vector>

#include "bake/feature_state.hpp"
#include "kernels/state/mind_tables.hpp"
#include "scene/mind_spec.hpp"
#include "world/ground.hpp"

namespace throng::bake {

/// Doors and signals; see `kernels::Switches`.
struct Switches {
  std::vector<kernels::Switch> all;  ///< The signals come first.
  std::vector<kernels::Change> changes;
  std::vector<kernels::Signal> signals;
  std::vector<kernels::Segment> edges;  ///< Of the areas in which signals are heard.
};

/// The doors' walls, two for each, are numbered from `first_wall`.
Switches bake_switches(const std::vector<scene::Signal>& signals,
                       const std::vector<scene::Door>& doors, int first_wall, double time_step);

/// At time 0. `words` is `Minds::words`.
SwitchStates first_states(const Switches& switches, const std::vector<scene::Door>& doors,
                          int words);

std::vector<kernels::Segment> segments_of(const std::vector<scene::Door>& doors);

/// Of the two walls of each door.
std::vector<kernels::WallJoints> joints_of(const std::vector<kernels::Segment>& doors);

/// A warning for each end of a door that people can walk round.
std::vector<std::string> warn_of_loose_ends(const std::vector<scene::Door>& doors,
                                            const world::Ground& ground, world::Point origin);

}  // namespace throng::bake
