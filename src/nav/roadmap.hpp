#pragma once

#include <optional>
#include <span>
#include <vector>

#include "nav/graph.hpp"

namespace throng::nav {

/// See `kernels::Roadmap`.
struct Roadmap {
  float last_stretch = 0;
  std::vector<Float2> hubs;
  std::vector<int> first_road;
  std::vector<kernels::Road> roads;
  std::vector<int> goal_hubs;
  std::vector<float> to_go;

  /// From `node` to the hub of a row of `to_go`. Its distance is `unreachable` if there is no way.
  [[nodiscard]] kernels::Descent<float> way(std::size_t node, int row) const;
};

struct RoadmapLimits {
  double roads, table;
};

/// Fills `rows` with each goal's row of `to_go`. Nothing if the roadmap would pass a limit.
/// A goal where no body fits gets a hub that cannot be reached.
std::optional<Roadmap> build_roadmap(const world::Ground& ground, const Graph& graph,
                                     std::span<const Float2> goals, RoadmapLimits limits,
                                     std::vector<int>& rows);

}  // namespace throng::nav
