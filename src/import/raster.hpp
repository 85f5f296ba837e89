#pragma once

#include <vector>

#include "import/plan.hpp"

namespace throng::imports {

/// Square cells, each free or not, row by row from the lowest.
struct Raster {
  int columns = 0, rows = 0;
  world::Point corner;
  double side = 1;
  std::vector<char> free;
};

/// The free cells as polygons. Cells that meet only at a corner are not joined. Outlines of cells
/// of 0.15 m or less are smoothed.
Polygons trace(const Raster& raster, const PlanFile& file);

}  // namespace throng::imports
