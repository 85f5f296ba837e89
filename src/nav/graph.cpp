#include "nav/graph.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "base/workers.hpp"

namespace throng::nav {
namespace {

using kernels::links_per_node;
using kernels::widest_lanes;

/// The spacing of fine nodes, in radii. Half a cell's diagonal is then less than the least distance
/// that a body's centre keeps from a wall, which `kernels::node_at` relies on.
constexpr float spacing_in_radii = 1.2F;
/// Within this distance of a wall, beyond the body, a metre costs up to `wall_cost` more.
constexpr float wall_shyness = 0.4F, wall_cost = 0.5F;
/// Rerouting keeps within so many.
constexpr double nodes_per_second = 400'000;

float tile_side(float radius) { return 4 * spacing_in_radii * radius; }
/// A tile is open if its centre is this far from every wall.
float open_distance(float radius) { return 0.71F * tile_side(radius) + radius + 0.15F; }
int padded(int count) { return (count + widest_lanes - 1) / widest_lanes * widest_lanes; }

class Builder {
 public:
  Builder(const world::Ground& ground, float radius) : ground_(ground), radius_(radius) {
    const world::Box& box = ground.region().box();
    graph_.radius = radius;
    graph_.tile = tile_side(radius);
    // A border of one tile gives every node eight cells round it.
    graph_.shape.corner = world::to_floats({box.low.x - graph_.tile, box.low.y - graph_.tile});
    graph_.shape.inverse_spacing = 4 / graph_.tile;
    graph_.shape.tile_columns = static_cast<int>(box.width() / graph_.tile) + 3;
    graph_.tile_rows = static_cast<int>(box.height() / graph_.tile) + 3;
  }

  Graph build(std::span<const kernels::Segment> doors) && {
    graph_.tiles.resize(tile_index(0, graph_.tile_rows));
    in_parallel(graph_.tile_rows - 2, [&](int row) { classify(row + 1); });
    for (const kernels::Segment& door : doors) {
      world::for_each_square_near(door, open_distance(radius_), graph_.shape.corner, graph_.tile,
                                  graph_.shape.tile_columns, graph_.tile_rows,
                                  [&](int column, int row) {
                                    int& tile = graph_.tiles[tile_index(column, row)];
                                    tile = tile == open ? walled : tile;
                                  });
    }
    number_nodes();
    for_each_node([&](std::size_t node, Cell cell, bool fine) { place(node, cell, fine); });
    for_each_node([&](std::size_t node, Cell cell, bool fine) { link(node, cell, fine); });

    std::vector<int> kept = graph_.links;
    for_each_node([&](std::size_t node, Cell, bool fine) {
      for (int k = 0; fine && k < links_per_node; ++k) {
        if (is_needless_shortcut(node, graph_.link(node, k))) {
          kept[static_cast<std::size_t>(k) * graph_.size() + node] = static_cast<int>(node);
        }
      }
    });
    graph_.links = std::move(kept);
    return std::move(graph_);
  }

 private:
  enum Kind : int { outside, open, walled };
  /// Counted in fine spacings.
  struct Cell {
    int column, row;
  };

  [[nodiscard]] std::size_t tile_index(int column, int row) const {
    return static_cast<std::size_t>(row) * static_cast<std::size_t>(graph_.shape.tile_columns) +
           static_cast<std::size_t>(column);
  }

  /// The middle of the square of `span` cells that starts at `cell`.
  [[nodiscard]] Float2 middle(Cell cell, float span) const {
    const Float2 cells{static_cast<float>(cell.column) + span / 2,
                       static_cast<float>(cell.row) + span / 2};
    return graph_.shape.corner + cells * (graph_.tile / 4);
  }

  void classify(int row) {
    const float range = open_distance(radius_);
    bool inside = false;
    bool same_side = false;
    for (int column = 1; column < graph_.shape.tile_columns - 1; ++column) {
      const Float2 centre = middle({4 * column, 4 * row}, 4);
      const float clearance = ground_.clearance(centre, range);
      inside = same_side ? inside : ground_.contains(centre);
      same_side = clearance > graph_.tile;
      Kind kind = outside;
      if (inside && clearance >= range) {
        kind = open;
      } else if (inside || clearance < 0.71F * graph_.tile) {
        kind = walled;
      }
      graph_.tiles[tile_index(column, row)] = kind;
    }
  }

  void number_nodes() {
    int next = 1;
    for (int& tile : graph_.tiles) {
      if (tile != outside) {
        const bool fine = tile == walled;
        tile = 2 * next + (fine ? 1 : 0);
        next += fine ? 16 : 1;
      }
    }
    graph_.shape.nodes = padded(next);
    const auto nodes = static_cast<std::size_t>(graph_.shape.nodes);
    for (auto* column : {&graph_.x, &graph_.y, &graph_.cost, &graph_.inverse_area}) {
      column->resize(nodes);
    }
    graph_.links.resize(nodes * links_per_node);
    for (std::size_t entry = 0; entry < graph_.links.size(); ++entry) {
      graph_.links[entry] = static_cast<int>(entry % nodes);
    }
  }

  template <class Visit>
  void for_each_node(Visit visit) const {
    in_parallel(graph_.tile_rows, [&](int row) {
      for (int column = 0; column < graph_.shape.tile_columns; ++column) {
        const int entry = graph_.tiles[tile_index(column, row)];
        const bool fine = entry % 2 == 1;
        for (int k = 0; entry != outside && k < (fine ? 16 : 1); ++k) {
          const int node = entry / 2 + k;
          visit(static_cast<std::size_t>(node), Cell{4 * column + k % 4, 4 * row + k / 4}, fine);
        }
      }
    });
  }

  void place(std::size_t node, Cell cell, bool fine) {
    const float span = fine ? 1 : 4;
    const Float2 centre = middle(cell, span);
    std::optional<Float2> clear = centre;
    if (fine) {
      clear = ground_.contains(centre) ? ground_.push_clear(centre, radius_) : std::nullopt;
    }
    const Float2 point = clear.value_or(centre);
    graph_.x[node] = point.x;
    graph_.y[node] = point.y;
    if (clear) {
      const float range = radius_ + wall_shyness;
      graph_.cost[node] = 1 + wall_cost * (range - ground_.clearance(point, range)) / wall_shyness;
      graph_.inverse_area[node] = kernels::square(graph_.shape.inverse_spacing / span);
    }
  }

  void link(std::size_t node, Cell cell, bool fine) {
    constexpr std::array<Cell, links_per_node> compass{
        {{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}}};
    if (!graph_.usable(node)) {
      return;
    }
    // From a tile's first cell to the cell before it, one in its middle, and the one after it.
    const auto stride = [fine](int way) { return fine || way < 0 ? way : 2 + 2 * way; };
    for (std::size_t k = 0; k < compass.size(); ++k) {
      const Cell next{cell.column + stride(compass[k].column), cell.row + stride(compass[k].row)};
      const std::size_t other = graph_.node_at(on_ground(middle(next, 1)));
      if (graph_.usable(other) &&
          ground_.passable(graph_.place(node), graph_.place(other), radius_)) {
        graph_.links[k * graph_.size() + node] = static_cast<int>(other);
      }
    }
  }

  /// People walk along a link's straight line, so one that cuts a corner leads them into the wall.
  /// It is needed only if no two shorter links go the same way.
  [[nodiscard]] bool is_needless_shortcut(std::size_t from, std::size_t to) const {
    const auto span = [&](std::size_t a, std::size_t b) {
      return length(graph_.place(a) - graph_.place(b));
    };
    const Float2 halfway = (graph_.place(from) + graph_.place(to)) * 0.5F;
    if (from == to || ground_.clearance(halfway, radius_) >= 0.85F * radius_) {
      return false;
    }
    for (int first = 0; first < links_per_node; ++first) {
      const std::size_t between = graph_.link(from, first);
      for (int second = 0; second < links_per_node; ++second) {
        if (graph_.link(between, second) == to &&
            std::max(span(from, between), span(between, to)) < span(from, to)) {
          return true;
        }
      }
    }
    return false;
  }

  const world::Ground& ground_;
  float radius_;
  Graph graph_;
};

}  // namespace

double estimate_nodes(const world::Ground& ground, float radius) {
  const world::Region& region = ground.region();
  const double tile = tile_side(radius);
  const double box = (region.box().width() + tile) * (region.box().height() + tile);
  const double walled = std::min(box, region.perimeter() * (open_distance(radius) + 0.71 * tile));
  // Every tile of the box has an entry, a fifteenth of the size of a node.
  return (region.area() + 15 * walled + box / 15) / (tile * tile);
}

int steps_in_round(const Graph& graph, double seconds, double time_step) {
  const double round = std::max(seconds, graph.shape.nodes / nodes_per_second);
  return std::max(1, static_cast<int>(std::lround(round / time_step)));
}

void time_rounds(Graph& graph, double seconds, double time_step) {
  kernels::GraphShape& shape = graph.shape;
  shape.round_length = steps_in_round(graph, seconds, time_step);
  shape.slice = padded((shape.nodes + shape.round_length - 1) / shape.round_length);
}

void weigh(Graph& graph, std::span<const Zone> zones) {
  std::vector<char> is_weighed(zones.empty() ? 0 : graph.size());
  for (auto zone = zones.rbegin(); zone != zones.rend(); ++zone) {
    graph.dearest = std::max(graph.dearest, zone->cost);
    graph.for_each_within(zone->area, [&](std::size_t node) {
      graph.cost[node] *= std::exchange(is_weighed[node], 1) == 0 ? zone->cost : 1;
    });
  }
}

std::vector<int> islands_of(const Graph& graph) {
  std::vector<int> island(graph.size());
  std::iota(island.begin(), island.end(), 0);
  const auto root = [&](std::size_t node) {
    while (island[node] != static_cast<int>(node)) {
      node =
          static_cast<std::size_t>(island[node] = island[static_cast<std::size_t>(island[node])]);
    }
    return node;
  };
  for (std::size_t node = 0; node < graph.size(); ++node) {
    for (int k = 0; k < links_per_node; ++k) {
      const std::size_t a = root(node);
      const std::size_t b = root(graph.link(node, k));
      island[std::max(a, b)] = static_cast<int>(std::min(a, b));
    }
  }
  for (std::size_t node = 0; node < graph.size(); ++node) {
    island[node] = static_cast<int>(root(node));
  }
  return island;
}

Graph build_graph(const world::Ground& ground, float radius,
                  std::span<const kernels::Segment> doors) {
  return Builder(ground, radius).build(doors);
}

}  // namespace throng::nav
