#pragma once

// Door symbols: a leaf that runs from a hinge, and the arc that it swings through.

#include "import/edges.hpp"

namespace throng::imports {

/// The widths of the doors among the lines, in the lines' own unit. `named` are known to be doors.
/// `fixed` are walls that hold none.
std::vector<double> door_widths(const world::Lines& walls, const world::Lines& named,
                                const world::Lines& fixed);

struct Doors {
  world::Lines walls;        ///< Without leaves and arcs.
  world::Polygons doorways;  ///< Each reaches through its wall.
  world::Polygons cuts;      ///< The doorways across which a wall or a threshold is drawn.
};

/// Likewise, but in metres.
Doors find_doors(const world::Lines& walls, const world::Lines& named, const world::Lines& fixed);

}  // namespace throng::imports
