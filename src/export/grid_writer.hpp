#pragma once

// Density and pressure as CSV, with a row for each cell that has anyone near.

#include <vector>

#include "base/output_file.hpp"
#include "throng/simulation.hpp"

namespace throng::exports {

void write_grid_header(OutputFile& file);
void write_grid(OutputFile& file, double time, const std::vector<GridCell>& cells);

}  // namespace throng::exports
