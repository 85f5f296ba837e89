#pragma once

// Baking numbers the cells that people know, and the corners of the streets that they walk. A
// checkpoint lists where those lie, and its numbers index its own lists.

#include <vector>

#include "engine/checkpoint/run.hpp"

namespace throng::engine {

/// The words of `known` that are about cells. `known` has `Minds::words` for each person.
void put_known_cells(CheckpointWriter& file, const bake::Baked& scene,
                     const std::vector<int>& known);
void get_known_cells(const CheckpointReader& file, const bake::Baked& scene, bool has_same_bake,
                     std::vector<int>& known);

void put_walks(CheckpointWriter& file, const bake::Streets& streets,
               std::vector<kernels::Walk> walks);
/// Someone whose corner or street is no more looks for another.
void get_walks(const CheckpointReader& file, const bake::Streets& streets, bool has_same_bake,
               std::vector<kernels::Walk>& walks);

}  // namespace throng::engine
