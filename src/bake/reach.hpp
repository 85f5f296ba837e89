#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "bake/journeys.hpp"
#include "bake/streets.hpp"

namespace throng::bake {

/// One person's way from a leg on.
struct Journey {
  int leg, id;
};

/// Tells whether a journey can be made from some place, and how long it is.
class Reach {
 public:
  Reach(const Crowds& crowds, const Journeys& journeys, const world::Ground& ground,
        const Streets& streets, world::Point origin)
      : journeys_(journeys),
        routes_(journeys.routes),
        ground_(ground),
        streets_(streets),
        origin_(origin),
        first_ids_(first_ids_of(crowds)) {}

  /// Of a crowd's first member. Those of the others can be made from the same places.
  [[nodiscard]] Journey journey_of(std::size_t crowd) const {
    return {journeys_.first_legs.of_crowds[crowd], first_ids_[crowd]};
  }
  /// The first goal of the journey that cannot be reached from `place`, in words.
  [[nodiscard]] std::optional<std::string> out_of_reach(Journey journey, Float2 place) const;
  [[nodiscard]] bool reachable(Journey journey, Float2 place) const {
    return blocked(journey, place) < 0;
  }
  /// Roughly how far it is to the end of the journey; infinite if it does not lead out.
  [[nodiscard]] double length(Journey journey, Float2 place) const;

 private:
  [[nodiscard]] std::span<const int> state_legs_of(int id) const;
  [[nodiscard]] float distance(const kernels::Leg& leg, int id, Float2 place) const;
  /// The first leg that cannot be done from `place`, or -1.
  [[nodiscard]] int blocked(Journey journey, Float2 place) const;

  const Journeys& journeys_;
  const Routes& routes_;
  const world::Ground& ground_;
  const Streets& streets_;
  world::Point origin_;
  std::vector<int> first_ids_;
};

}  // namespace throng::bake
