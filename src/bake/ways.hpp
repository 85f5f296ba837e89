#pragma once

#include <vector>

#include "kernels/state/mind_tables.hpp"
#include "scene/mind_spec.hpp"
#include "world/ground.hpp"

namespace throng::bake {

struct Routes;

/// The cells of every route graph, numbered in one row, and the ways out of them. See
/// `kernels::Minds`.
struct Ways {
  struct Rooms {
    std::vector<int> cells, locals;
  };

  std::vector<Rooms> rooms;
  std::vector<kernels::Way> ways;
  std::vector<int> first_ways{0};
  std::vector<int> distances, directions, to_go;
  int hazards = 0;

  [[nodiscard]] int cell_count() const { return static_cast<int>(first_ways.size()) - 1; }
};

/// Throws `InputError` for a door that is on no way, and at `where` past a limit.
Ways find_ways(const std::vector<scene::Door>& doors, const std::vector<scene::Signal>& signals,
               const world::Ground& ground, const Routes& routes, const Location& where);

}  // namespace throng::bake
