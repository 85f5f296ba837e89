#pragma once

#include <memory>
#include <vector>

#include "nav/seeds.hpp"

namespace throng::nav {

/// The way to one goal through the empty world; see `kernels::Field`.
struct Field {
  std::vector<int> flags;
  std::vector<float> distance;
  std::vector<float> direction_x, direction_y;
};

/// A node of a field that covers only the ground near its goal.
struct Reached {
  int node;
  float distance;
  Float2 direction;
};

/// Solves fields on one graph by fast marching. `solve` may run on several threads at once.
class FieldSolver {
  class March;

 public:
  explicit FieldSolver(const Graph& graph);
  [[nodiscard]] Field solve(const Approach& approach) const;

  /// Solves small fields one after another, in memory that it keeps. For one thread at a time.
  class Local {
   public:
    explicit Local(const FieldSolver& solver);
    Local(Local&& other) noexcept;
    ~Local();

    /// The nodes within `range` of `goal`, by the cost of walking there, nearest first.
    [[nodiscard]] std::vector<Reached> around(std::size_t goal, float range);
    /// The nodes of one cell, as they lead to `seeds`, which may lie just outside it. Those within
    /// it have no direction.
    [[nodiscard]] std::vector<Reached> within(const std::vector<Seed>& seeds,
                                              const std::vector<int>& cells, int cell);

   private:
    std::unique_ptr<March> march_;
  };

 private:
  const Graph& graph_;
  /// Links run one way where open and walled tiles meet, so those into a node are listed apart:
  /// each entry is `links_per_node * source + k`.
  std::vector<int> first_incoming_, incoming_;
};

}  // namespace throng::nav
