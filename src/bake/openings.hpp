#pragma once

#include <vector>

#include "kernels/state/pressure_space.hpp"
#include "world/ground.hpp"

namespace throng::bake {

/// What walls leave of the pressure grid; see `kernels::pressure::Openings`. Cells that a wall
/// passes are sampled so finely that none can stand between a body's centre and its sample.
struct Openings {
  /// For bodies of at least `radius`.
  Openings(const world::Ground& ground, float radius);

  /// About how many entries `sight` will have.
  static double sight_size(const world::Ground& ground, float radius);
  static int stride_for(int nodes) {
    return (nodes + kernels::strip_nodes - 1) / kernels::strip_nodes * kernels::strip_nodes;
  }

  /// The corners of its cell that are seen from a point, which is counted in cells.
  [[nodiscard]] int seen_from(double x, double y) const;

  int columns, rows;  ///< Of cells; there is one more of nodes.
  int stride;
  int side;
  std::vector<float> free_area, east, north;
  std::vector<int> cut, sight;
};

}  // namespace throng::bake
