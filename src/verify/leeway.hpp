#pragma once

// What `verify` may excuse. Each function returns what the reference gave, except that a value
// which a borderline decision could have changed is moved as near to the checked back end's as the
// other outcome of that decision allows. A difference that is left over is a fault.

#include <algorithm>
#include <cmath>
#include <initializer_list>

#include "kernels/state/stage.hpp"
#include "reference/setting.hpp"

namespace throng::verification {

/// One stage, run twice from the same state. `got` is the back end under test and may hold any
/// value; `expected` is the reference, with its marks of what was borderline.
struct Outcomes {
  const reference::Setting& setting;
  kernels::Stage stage;
  const reference::State &before, &got, &expected;

  [[nodiscard]] int steps_from_now(double seconds) const {
    return before.crowd.step + static_cast<int>(std::lround(seconds / setting.dt));
  }
};

reference::Crowd possible_crowd(const Outcomes& outcomes);
bake::FeatureState possible_features(const Outcomes& outcomes);
reference::Jams possible_jams(const Outcomes& outcomes);

/// Neighbours who can lie on a threshold together, as they do in a formation.
inline constexpr int most_tied_neighbours = 8;

/// Null if that person is not present.
inline const reference::Agent* find_agent(const reference::Crowd& crowd, int id) {
  const auto found = std::ranges::lower_bound(crowd.agents, id, {}, &reference::Agent::id);
  return found != crowd.agents.end() && found->id == id ? &*found : nullptr;
}

template <class T>
T nearest_of(T value, std::initializer_list<T> choices) {
  return std::ranges::min(choices, {}, [&](T choice) { return std::abs(1.0 * choice - value); });
}

inline reference::Vec nearest_of(reference::Vec value, reference::Vec a, reference::Vec b) {
  return (value - a).norm() < (value - b).norm() ? a : b;
}

/// The nearest to `value` that is within `reach` of `centre`.
template <class T>
T within(T value, T centre, T reach) {
  return std::clamp(value, centre - reach, centre + reach);
}

inline reference::Vec within(reference::Vec value, reference::Vec centre, double reach) {
  return centre + shortened(value - centre, reach);
}

}  // namespace throng::verification
