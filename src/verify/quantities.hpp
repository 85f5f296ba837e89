#pragma once

#include "reference/state.hpp"

namespace throng::verification {

/// How far the reference may be from single precision after one stage from the same state: `fixed`,
/// plus `coarse` times the error of a length measured from a wall, plus `relative` times the value.
struct Tolerance {
  double fixed = 0, coarse = 0, relative = 0;
};

/// Of the columns that models declare, which are times.
inline constexpr Tolerance own_tolerance{1e-6, 0, 2e-7};

/// Calls `visit(name, tolerance, member)` for every other quantity of an agent.
template <class Visit>
void for_each_quantity(Visit visit) {
  using reference::Agent;
  constexpr Tolerance exact;
  constexpr Tolerance time{1e-6, 0, 2e-7};
  constexpr Tolerance length{1e-5, 2};
  constexpr Tolerance direction{1e-3, 10};
  constexpr Tolerance speed{1e-3};
  visit("id", exact, &Agent::id);
  visit("leg", exact, &Agent::leg);
  visit("profile", exact, &Agent::profile);
  visit("radius", exact, &Agent::radius);
  visit("top_speed", Tolerance{1e-4, 10, 1e-6}, &Agent::top_speed);
  visit("clearance", length, &Agent::clearance);
  visit("normal", direction, &Agent::normal);
  visit("desired", direction, &Agent::desired);
  visit("arrived", exact, &Agent::arrived);
  visit("give", Tolerance{1e-6}, &Agent::give);
  visit("density", Tolerance{1e-5, 0, 1e-5}, &Agent::density);
  visit("waited", time, &Agent::waited);
  visit("heading", direction, &Agent::heading);
  visit("speed", speed, &Agent::speed);
  visit("resistance", speed, &Agent::resistance);
  visit("crowded_out", exact, &Agent::crowded_out);
  visit("position", length, &Agent::position);
  visit("move", Tolerance{1e-4, 2}, &Agent::move);
  visit("velocity", speed, &Agent::velocity);
  visit("facing", direction, &Agent::facing);
  visit("left_foot", direction, &Agent::left_foot);
  visit("right_foot", direction, &Agent::right_foot);
  visit("gait_phase", Tolerance{1e-4}, &Agent::gait_phase);
  visit("anchor", exact, &Agent::anchor);
  visit("stalled", time, &Agent::stalled);
  visit("home", exact, &Agent::home);
  visit("homing_until", exact, &Agent::homing_until);
  visit("side", exact, &Agent::side);
  visit("side_until", exact, &Agent::side_until);
}

}  // namespace throng::verification
