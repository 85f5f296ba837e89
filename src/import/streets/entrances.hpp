#pragma once

#include "import/streets/streets.hpp"
#include "import/streets/town.hpp"

namespace throng::imports {

/// Those that the data has, if they serve; else some along every wall.
void add_entrances(const Town& town, const std::vector<world::Point>& given, Streets& streets);

/// From mapped pavements to the entrances of buildings that stand back from them.
world::Polygons paths_to_entrances(const Town& town, const Streets& streets);

}  // namespace throng::imports
