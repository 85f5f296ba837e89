#pragma once

#include "import/streets/streets.hpp"
#include "import/streets/town.hpp"

namespace throng::imports {

/// Goals, their graph and its crossings. There are no goals if no pavement has room for one.
Streets lay_out(const Town& town);

/// The pavements, crossings and paths that the graph runs on. Sets `streets.cut_off`.
world::Polygons walkable_of(const Town& town, Streets& streets);

}  // namespace throng::imports
