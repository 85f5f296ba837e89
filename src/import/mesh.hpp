#pragma once

#include "import/plan.hpp"

namespace throng::imports {

/// Triangles in a file's own axes and units.
struct Mesh {
  std::vector<std::array<double, 3>> vertices;
  std::vector<int> corners;  ///< Three for each triangle.
};

/// Finds the largest piece of ground that people can walk all over, with Recast.
Plan plan_of(Mesh mesh, const PlanFile& file);

}  // namespace throng::imports
