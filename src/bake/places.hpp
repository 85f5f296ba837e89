#pragma once

#include <vector>

#include "bake/basics.hpp"
#include "kernels/state/mind_tables.hpp"
#include "world/ground.hpp"

namespace throng::bake {

/// As in `kernels::Minds`.
struct Places {
  std::vector<kernels::Place> places;
  std::vector<kernels::Float2> spots;
};

/// Each place's queue and seats. Throws `InputError` if people could not walk them.
Places lay_out_places(const std::vector<scene::Place>& given, const Crowds& crowds,
                      const world::Ground& ground, const Basics& basics);

}  // namespace throng::bake
