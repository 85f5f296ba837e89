#pragma once

#include "kernels/step.hpp"

namespace throng::kernels {

/// The column and row of the cell that holds `point`. Points off the world go to its nearest cell.
template <class Real>
THRONG_HD Vec2<Real> column_and_row(const GridShape& grid, Vec2<Real> point) {
  constexpr float border = max_rings;
  const Vec2<Real> cells = (point - broadcast<Real>(grid.corner)) * (1 / cell_size);
  return {clamp(cells.x, border, to_real(grid.columns - 1 - max_rings)),
          clamp(cells.y, border, to_real(grid.rows - 1 - max_rings))};
}

template <class Real>
THRONG_HD auto cell_of(const GridShape& grid, Vec2<Real> point) {
  const Vec2<Real> cell = column_and_row(grid, point);
  return wrapping_multiply(to_int(cell.y), grid.columns) + to_int(cell.x);
}

/// The centre of the cell that holds `point`.
template <class Real>
THRONG_HD Vec2<Real> centre_of(const GridShape& grid, Vec2<Real> point) {
  const Vec2<Real> cell = column_and_row(grid, point);
  const Vec2<Real> middle{to_real(to_int(cell.x)) + 0.5F, to_real(to_int(cell.y)) + 0.5F};
  return broadcast<Real>(grid.corner) + middle * cell_size;
}

/// Calls `visit(slot)` once for each agent within `rings` cells of cells `first` to `last`.
/// Cells are numbered row by row, so each ring of rows is one run of slots.
template <class Visit>
THRONG_HD void for_each_in_cells(const Grid& grid, int first, int last, int rings, Visit visit) {
  int slot = 0;
  for (int row = -rings; row <= rings; ++row) {
    const int offset = row * grid.shape.columns;
    const int end = grid.start[last + offset + rings + 1];
    // SIMD lanes may span several rows, and their runs then overlap.
    for (slot = max(slot, grid.start[first + offset - rings]); slot < end; ++slot) {
      visit(slot);
    }
  }
}

/// Calls `visit(slot)` for every agent within `rings * cell_size` of any lane's agent, that agent
/// included, and for others further off. `position` must be that of agents in binned order.
template <class Real, class Visit>
THRONG_HD void for_each_candidate(const Grid& grid, Vec2<Real> position, int rings, Visit visit) {
  const auto cell = cell_of(grid.shape, position);
  for_each_in_cells(grid, first_lane(cell), last_lane(cell), rings, visit);
}

}  // namespace throng::kernels
