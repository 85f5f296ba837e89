#pragma once

#include "import/streets/terrain.hpp"

namespace throng::imports {

struct Sidewalks {
  world::Lines middles;
  std::vector<world::Point> corners;  ///< Of blocks, where crossings may be missing.
};

/// Those that a map lacks: along its roads, and round the buildings that no way serves.
Sidewalks invent_sidewalks(const Terrain& terrain, const MappedWays& ways,
                           const world::Polygons& carriageways);

}  // namespace throng::imports
