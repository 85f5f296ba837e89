#pragma once

// Where the markers of a grid cell lie in this step, and how many there are.

#include "kernels/maths/random.hpp"
#include "kernels/space/grid.hpp"

namespace throng::kernels::biocrowds {

/// The sums over each person's markers, in fixed point.
struct Claims {
  int *x, *y, *weight;
  /// The square of the range within which markers count: 0 if none does, and -1 on bare ground.
  float* range2;
};

static_assert(page_side == 1 << 3);

template <class Int>
THRONG_HD Int page_of(const Markers& markers, Int column, Int row) {
  return wrapping_multiply(shift_right<3>(row), markers.page_columns) + shift_right<3>(column);
}

template <class Int>
THRONG_HD Int cell_in_page(Int column, Int row) {
  return wrapping_multiply(row & (page_side - 1), page_side) + (column & (page_side - 1));
}

/// The paint of one cell.
class CellPaint {
 public:
  THRONG_HD CellPaint(const Markers& markers, int column, int row) {
    const PaintPage& page = markers.pages[page_of(markers, column, row)];
    if (page.words == nullptr) {
      greatest_ = page.quota;
    } else {
      pixels_ =
          page.words + static_cast<std::ptrdiff_t>(cell_in_page(column, row)) * words_per_cell;
      greatest_ = pixels_[pixels_per_cell];
    }
  }

  [[nodiscard]] THRONG_HD int greatest_quota() const { return greatest_; }

  /// `place` is measured from the corner of the cell.
  template <class Real>
  [[nodiscard]] THRONG_HD auto quota_at(Vec2<Real> place) const {
    const auto pixel = [](Real offset)
                           THRONG_INLINE_LAMBDA { return to_int(offset * (1 / pixel_size)); };
    const auto entry = wrapping_multiply(pixel(place.y), pixels_per_side) + pixel(place.x);
    return pixels_ == nullptr ? decltype(entry){greatest_}
                              : gather_within(pixels_, entry, {0, pixels_per_cell - 1});
  }

 private:
  const int* pixels_ = nullptr;
  int greatest_ = 0;
};

/// Those of `wanted` at whose `point` the paint leaves no markers.
template <class Real, class Mask>
THRONG_HD Mask are_bare(const Step& step, Vec2<Real> point, Mask wanted) {
  const GridShape& grid = step.grid.shape;
  const Vec2<Real> counted = (point - broadcast<Real>(grid.corner)) * (1 / cell_size);
  const Vec2<Real> cells{clamp(counted.x, 0.0F, to_real(grid.columns - 1)),
                         clamp(counted.y, 0.0F, to_real(grid.rows - 1))};
  const auto pixel = [](Real count) THRONG_INLINE_LAMBDA {
    return to_int((count - floor(count)) * pixels_per_side);
  };
  const auto column = to_int(cells.x);
  const auto row = to_int(cells.y);
  const auto word = wrapping_multiply(cell_in_page(column, row), words_per_cell) +
                    wrapping_multiply(pixel(cells.y), pixels_per_side) + pixel(cells.x);
  Mask bare = false;
  for_each_distinct(page_of(step.markers, column, row), wanted,
                    [&](int index, Mask on_page) THRONG_INLINE_LAMBDA {
                      const PaintPage& page = step.markers.pages[index];
                      bare = bare ||
                             (on_page && (page.words == nullptr ? Mask{page.quota == 0}
                                                                : gather(page.words, word) == 0));
                    });
  return bare;
}

/// Says where the tile lies in this step.
THRONG_HD int deal_of(const Step& step) {
  const int every = step.markers.steps_per_deal;
  const int round = every == 0 ? 0 : step.counters->step / every;
  return random_bits(step.seed, Purpose::deal, 0, round) & (tile_cells - 1);
}

/// The entry of the tile with which the markers of a cell begin.
THRONG_HD int first_marker(int deal, int column, int row) {
  const int across = (column + deal) % tile_side;
  const int up = (row + deal / tile_side) % tile_side;
  return (up * tile_side + across) * markers_per_cell;
}

}  // namespace throng::kernels::biocrowds
