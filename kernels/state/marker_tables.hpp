#pragma once

// The markers of `biocrowds`. None is stored where it lies: one tile of blue noise repeats over the
// world, and the paint says how many of the tile's markers exist at each place. These are records
// only, as in tables.hpp.

#include "kernels/state/tables.hpp"

namespace throng::kernels {

/// The tile is a square of grid cells, each with as many markers as the next.
inline constexpr int tile_side = 8, tile_cells = tile_side * tile_side;
inline constexpr double tile_area = tile_cells * double{cell_size} * cell_size;
/// A multiple of `widest_lanes`, and enough for the greatest density.
inline constexpr int markers_per_cell = 544;

/// Marker k of cell c of the tile is entry `c * markers_per_cell + k`. Its rank is
/// `k * tile_cells` plus less than `tile_cells`. The markers with a rank below any *quota* are blue
/// noise, of density `quota / tile_area`.
struct MarkerTile {
  Vec2Column place;  ///< From the corner of the cell.
  const int* rank;
};

/// The paint has a quota for each pixel, and is kept in square pages of grid cells.
inline constexpr int pixels_per_side = 6, pixels_per_cell = pixels_per_side * pixels_per_side;
inline constexpr float pixel_size = cell_size / pixels_per_side;
inline constexpr int page_side = 8;
/// The pixels of a cell, row by row, are followed by the greatest of them.
inline constexpr int words_per_cell = pixels_per_cell + 1;
inline constexpr int words_per_page = page_side * page_side * words_per_cell;

struct PaintPage {
  const int* words;  ///< Cell by cell, row by row; null if all pixels have `quota`.
  int quota;
};

struct Markers {
  MarkerTile tile;
  const PaintPage* pages;  ///< Row by row.
  int page_columns;
  int steps_per_deal;  ///< After this many, the tile is laid at another place; 0 for never.
  float longest_range;
};

}  // namespace throng::kernels
