#pragma once

#include "import/streets/crossings.hpp"

namespace throng::imports {

/// Where people may walk, before any crossing is laid.
struct Pavements {
  world::Polygons area;
  /// Goals lie on the outlines of the first, and on the second.
  world::Polygons rings = {};
  world::Lines middles = {};
  std::vector<world::Point> corners = {};  ///< Near `middles`: where people would want to cross.
  world::Lines roads = {};                 ///< Their middles.
  std::vector<MappedCrossing> crossings = {};
};

Pavements pave_round_buildings(const Terrain& terrain);

/// The footways and pedestrian areas of a map, and sidewalks where it lacks them.
Pavements pave_as_mapped(const Terrain& terrain, MappedWays ways);

}  // namespace throng::imports
