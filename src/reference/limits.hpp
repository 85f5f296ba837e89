#pragma once

#include <optional>
#include <vector>

#include "reference/vec.hpp"

namespace throng::reference {

/// A line through `point`. Velocities on the side that `outward` points to are allowed.
struct Limit {
  Vec point, outward;

  [[nodiscard]] double depth(Vec velocity) const { return inner(point - velocity, outward); }
};

/// The allowed velocity nearest to `preferred`, by trying every point at which that can lie.
inline std::optional<Vec> nearest_within(const std::vector<Limit>& limits, double max_speed,
                                         Vec preferred) {
  std::optional<Vec> best;
  const auto offer = [&](Vec velocity) {
    const auto allows = [&](const Limit& limit) { return limit.depth(velocity) < 1e-12; };
    if (velocity.norm() < max_speed + 1e-12 &&
        (!best || (velocity - preferred).norm() < (*best - preferred).norm()) &&
        std::ranges::all_of(limits, allows)) {
      best = velocity;
    }
  };
  offer(shortened(preferred, max_speed));
  for (std::size_t i = 0; i < limits.size(); ++i) {
    const Vec along = limits[i].outward.perpendicular();
    const Vec foot = limits[i].depth({}) * limits[i].outward;
    const double half_chord = std::sqrt(std::max(max_speed * max_speed - inner(foot, foot), 0.0));
    for (const double distance : {inner(preferred, along), half_chord, -half_chord}) {
      offer(foot + distance * along);
    }
    for (std::size_t j = 0; j < i; ++j) {
      offer(foot + limits[j].depth(foot) / inner(along, limits[j].outward) * along);
    }
  }
  return best;
}

}  // namespace throng::reference
