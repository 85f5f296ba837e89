#pragma once

#include <vector>

#include "nav/seeds.hpp"

namespace throng::nav {

/// The way to one goal through the empty world; see `kernels::Field`.
struct Field {
  std::vector<int> flags;
  std::vector<float> distance;
  std::vector<float> direction_x, direction_y;
};

/// Solves fields on one graph by fast marching. `solve` may run on several threads at once.
class FieldSolver {
 public:
  explicit FieldSolver(const Graph& graph);
  [[nodiscard]] Field solve(const Approach& approach) const;

 private:
  class March;

  const Graph& graph_;
  /// Links run one way where open and walled tiles meet, so those into a node are listed apart:
  /// each entry is `links_per_node * source + k`.
  std::vector<int> first_incoming_, incoming_;
};

}  // namespace throng::nav
