#pragma once

#include <span>
#include <vector>

#include "nav/graph.hpp"

namespace throng::nav {

/// Where two cells meet, seen from one of them.
struct Portal {
  int from, to;
  int door;  ///< Or -1.
  /// The two ends of each link across it: in `from`, then in `to`.
  std::vector<std::pair<std::size_t, std::size_t>> links;
};

/// A route graph cut into rooms, at doors and wherever the ground narrows.
struct Cells {
  int count = 0;
  std::vector<int> of_node;     ///< -1 where no body fits.
  std::vector<Portal> portals;  ///< Each opening is there once from either side.
};

struct Disc {
  Float2 centre;
  float radius;
};

/// `graph` must have been built with these `doors`. Each of `dangers` that bars a passage is a cell
/// too, so that plans can avoid it.
Cells find_cells(const world::Ground& ground, const Graph& graph,
                 std::span<const kernels::Segment> doors, std::span<const Disc> dangers);

/// Sorts `points` into groups in which each lies within about `gap` of another. Returns their
/// indices.
std::vector<std::vector<std::size_t>> clusters_of(const std::vector<Float2>& points, float gap);

}  // namespace throng::nav
