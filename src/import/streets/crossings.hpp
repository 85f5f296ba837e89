#pragma once

#include "import/streets/terrain.hpp"

namespace throng::imports {

struct MappedCrossing {
  world::Point place;  ///< On the road.
  world::Point way;    ///< Across it. Its length is 1.
  std::optional<bool> has_signals;
};

/// Where a map has a crossing on a road, or a footway over one. A crossing of a road that the map
/// lacks would be paved like any footway, so only its ends stay in `ways`.
std::vector<MappedCrossing> take_crossings(const Terrain& terrain, MappedWays& ways);

}  // namespace throng::imports
