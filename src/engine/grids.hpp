#pragma once

#include <vector>

#include "bake/baked.hpp"
#include "engine/engine.hpp"
#include "throng/simulation.hpp"

namespace throng::engine {

/// `Simulation::grid`, for `people` in local coordinates.
std::vector<GridCell> grid_cells(const bake::Baked& scene, const bake::Openings& openings,
                                 const std::vector<Person>& people, const PressureField& pressures);

}  // namespace throng::engine
