#pragma once

#include "kernels/space/site.hpp"
#include "kernels/state/step.hpp"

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
THRONG_HD auto cell_of(const GridShape& grid, Site<Real> site) {
  const Vec2<Real> cell = column_and_row(grid, site.position);
  return wrapping_multiply(to_int(cell.y), grid.columns) + to_int(cell.x);
}

/// The centre of the cell that holds `point`.
template <class Real>
THRONG_HD Vec2<Real> centre_of(const GridShape& grid, Vec2<Real> point) {
  const Vec2<Real> cell = column_and_row(grid, point);
  const Vec2<Real> middle{to_real(to_int(cell.x)) + 0.5F, to_real(to_int(cell.y)) + 0.5F};
  return broadcast<Real>(grid.corner) + middle * cell_size;
}

/// The runs of slots that hold, once each, the agents within `rings` cells of cells `first` to
/// `last`. Cells are numbered row by row, so each row of them is one run.
class Runs {
 public:
  THRONG_HD Runs(const Grid& grid, int first, int last, int rings)
      : start_(grid.start),
        columns_(grid.shape.columns),
        from_(first - rings * (columns_ + 1)),
        span_(last - first + 2 * rings + 1),
        rows_(2 * rings + 1) {}

  /// Once `begin` has reached `end`, moves to the next run with anyone in it. False if there is
  /// none.
  THRONG_HD bool advance() {
    for (; begin == end && rows_ > 0; --rows_, from_ += columns_) {
      // SIMD lanes may span several rows, and their runs then overlap.
      begin = max(end, start_[from_]);
      end = start_[from_ + span_];
    }
    return begin < end;
  }

  int begin = 0, end = 0;

 private:
  const int* start_;
  int columns_, from_, span_, rows_;
};

}  // namespace throng::kernels
