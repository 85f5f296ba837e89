#pragma once

#include <span>
#include <vector>

#include "bake/basics.hpp"
#include "bake/routes.hpp"

namespace throng::bake {

/// What routes are laid over, and the graphs that it takes.
struct Terrain {
  const world::Ground& ground;
  const world::Shape& walkable;
  const std::vector<scene::Zone>& zones;
  std::span<const kernels::Segment> doors;
  bool has_hazards;

  /// Whether the straight line is always the best route.
  [[nodiscard]] bool is_convex() const { return world::is_convex(walkable) && zones.empty(); }
  /// Whether it is so plain, large and empty that routes would be all cost.
  [[nodiscard]] bool is_open_country(const Crowds& crowds,
                                     const std::vector<scene::Goal>& goals) const;
  /// Refuses graphs that would be too large, before any is built.
  void check_graphs(const Crowds& crowds) const;
  /// For bodies of `radius` that are rerouted in rounds of `round` seconds.
  [[nodiscard]] nav::Graph graph(float radius, double round, double time_step) const;
};

}  // namespace throng::bake
