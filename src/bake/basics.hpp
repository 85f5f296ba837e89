#pragma once

#include <cstdint>
#include <vector>

#include "scene/spec.hpp"

namespace throng::bake {

/// The few settings of a scene that most parts of the bake need.
struct Basics {
  std::uint64_t seed;
  double time_step;
  world::Point origin;
  Location world_where;  ///< Blamed for a world that passes a limit.
};

using Crowds = std::vector<scene::Crowd>;

/// The first id of each crowd, and then the number of ids.
inline std::vector<int> first_ids_of(const Crowds& crowds) {
  std::vector<int> ids{0};
  for (const scene::Crowd& crowd : crowds) {
    ids.push_back(ids.back() + static_cast<int>(crowd.count));
  }
  return ids;
}

}  // namespace throng::bake
