#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "kernels/space/route_graph.hpp"
#include "world/ground.hpp"

namespace throng::nav {

using kernels::Float2;

/// Where a body of one radius can stand, and between which of those places it can walk.
///
/// Open ground has a node for each tile of about a metre. Tiles near walls have 4 x 4, each moved
/// off the walls until the body fits, so that an aisle barely wider than the body is found at any
/// angle, and one that is narrower is not.
struct Graph {
  float radius = 0;
  float tile = 0;  ///< Side, in metres.
  int tile_rows = 0;
  float dearest = 1;  ///< The most that a zone multiplies a cost by.
  kernels::GraphShape shape{};

  // As in `kernels::Graph`.
  std::vector<int> tiles;
  std::vector<float> x, y;
  std::vector<int> links;
  std::vector<float> cost;  ///< 0 at nodes where the body does not fit.
  std::vector<float> inverse_area;
  std::vector<float> bend;  ///< Empty until `mark_bends`.

  [[nodiscard]] std::size_t size() const { return x.size(); }
  [[nodiscard]] Float2 place(std::size_t node) const { return {x[node], y[node]}; }
  [[nodiscard]] bool usable(std::size_t node) const { return cost[node] > 0; }
  [[nodiscard]] std::size_t link(std::size_t node, int k) const {
    return static_cast<std::size_t>(links[static_cast<std::size_t>(k) * size() + node]);
  }
  [[nodiscard]] std::size_t node_at(kernels::Site<float> site) const {
    return static_cast<std::size_t>(kernels::node_at(shape, tiles.data(), site));
  }

  /// Of the square that a node of that tile stands for. Its place may have been moved off a wall.
  [[nodiscard]] Float2 middle_of(std::size_t node, int column, int row) const {
    const int entry =
        tiles[static_cast<std::size_t>(row) * static_cast<std::size_t>(shape.tile_columns) +
              static_cast<std::size_t>(column)];
    const int k = static_cast<int>(node) - entry / 2;
    const Float2 within =
        entry % 2 == 1 ? Float2{kernels::to_real(k % 4) + 0.5F, kernels::to_real(k / 4) + 0.5F}
                       : Float2{2, 2};
    return shape.corner +
           (Float2{kernels::to_real(4 * column), kernels::to_real(4 * row)} + within) * (tile / 4);
  }

  /// Calls `visit(node)` for the usable nodes of one tile.
  template <class Visit>
  void for_each_in_tile(int column, int row, Visit visit) const {
    const int index = row * shape.tile_columns + column;
    const auto entry = static_cast<std::size_t>(tiles[static_cast<std::size_t>(index)]);
    for (std::size_t node = entry / 2; node < entry / 2 + (entry % 2 == 1 ? 16 : 1); ++node) {
      if (usable(node)) {
        visit(node);
      }
    }
  }

  /// The same for all that lie in `area`.
  template <class Visit>
  void for_each_within(const world::Region& area, Visit visit) const {
    const auto tile_of = [&](double value, float corner, int count) {
      return std::clamp(static_cast<int>((value - corner) / tile), 0, count - 1);
    };
    const auto [low, high] = area.box();
    for (int row = tile_of(low.y, shape.corner.y, tile_rows);
         row <= tile_of(high.y, shape.corner.y, tile_rows); ++row) {
      for (int column = tile_of(low.x, shape.corner.x, shape.tile_columns);
           column <= tile_of(high.x, shape.corner.x, shape.tile_columns); ++column) {
        for_each_in_tile(column, row, [&](std::size_t node) {
          if (area.contains({x[node], y[node]})) {
            visit(node);
          }
        });
      }
    }
  }
};

/// About how many nodes `build_graph` will make, in the time that it takes to read the walls.
double estimate_nodes(const world::Ground& ground, float radius);

/// Tiles near `doors` have fine nodes too.
Graph build_graph(const world::Ground& ground, float radius,
                  std::span<const kernels::Segment> doors = {});

/// Makes a round of rerouting take that many seconds, or longer on a large graph.
void time_rounds(Graph& graph, double seconds, double time_step);
/// The `round_length` that this would give.
int steps_in_round(const Graph& graph, double seconds, double time_step);

struct Zone {
  world::Region area;
  float cost;
};

/// Multiplies the cost of each node by that of the last zone that holds it.
void weigh(Graph& graph, std::span<const Zone> zones);

/// For each node, the lowest-numbered of those that are linked to it, however indirectly.
std::vector<int> islands_of(const Graph& graph);

}  // namespace throng::nav
