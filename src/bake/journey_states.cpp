// The legs of the states of behaviours.

#include "bake/common.hpp"
#include "bake/planner.hpp"

namespace throng::bake {

using kernels::Leg;
using scene::Action;

std::vector<int> Planner::plan_states() {
  std::vector<int> legs;
  for (const scene::Crowd& crowd : crowds_) {
    const std::size_t first = legs.size();
    legs.resize(first + to_.minds.states.size(), -1);
    for (const int state :
         crowd.mindset.state ? to_.minds.states_from(*crowd.mindset.state) : std::vector<int>{}) {
      legs[first + static_cast<std::size_t>(state)] =
          leg_of_state(crowd, at(to_.minds.states, state));
    }
  }
  return legs;
}

int Planner::leg_of_state(const scene::Crowd& crowd, const scene::State& state) {
  if (state.place) {
    const scene::Place& place = at(to_.minds.places, *state.place);
    // People join as soon as they see the tail, so the leg must not end round a corner from it.
    constexpr float reach = 0.25F;
    return leg_to(crowd, {{}, place.queue.back().x, place.queue.back().y, reach}, place.where,
                  Leg::stay, Leg::no_party);
  }
  if (state.goal.empty()) {
    return state.action == Action::go_to || state.action == Action::leave ? -1 : idle_leg_;
  }
  if (state.action == Action::stay || state.action == Action::leave) {
    return leg_to_goals(crowd, state.goal,
                        state.action == Action::stay ? scene::Arrive::stay : scene::Arrive::leave);
  }
  return leg_to(crowd, {state.goal, 0, 0, passing_reach, avoids_jams(crowd)},
                at(to_.goals, state.goal[0]).where, Leg::stay, Leg::no_party);
}

}  // namespace throng::bake
