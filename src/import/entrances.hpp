#pragma once

// The openings in a building's outer wall. Lengths are metres.

#include "world/polygon_ops.hpp"

namespace throng::imports {

/// What is thinner than this may be a wall, and what lies deeper in a building is behind its wall.
inline constexpr double thickest_wall = 1.2;

/// The walls, with all that they go round once their entrances are closed. A bay in the outside of
/// a building stays outside.
world::Polygons close_entrances(const world::Polygons& walls);

/// The same, if that is a fair part of the page and has rooms in it. Else the walls are obstacles
/// that stand on the page, and the result is empty.
world::Polygons building_on(const world::Box& page, const world::Polygons& walls);

/// Areas across the stretches of the building's outline that no wall covers. Where walls cover
/// little of it, only those in `doorways` count. None, if they all lead to lesser parts of the
/// ground.
world::Polygons open_entrances(const world::Polygons& building, const world::Polygons& walls,
                               const world::Polygons& doorways, const world::Polygons& ground);

}  // namespace throng::imports
