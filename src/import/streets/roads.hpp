#pragma once

#include "import/streets/terrain.hpp"

namespace throng::imports {

/// A map seldom gives the width of a road. This narrows each to leave room for the footways and
/// walls beside it, and makes a footway of one that is too narrow for sidewalks.
void fit_roads(const Terrain& terrain, MappedWays& ways);

/// They keep a walker's way off any building that juts into them.
world::Polygons carriageways_of(const Terrain& terrain, const std::vector<MappedWays::Road>& roads);

}  // namespace throng::imports
