#pragma once

#include "base/workers.hpp"
#include "kernels/state/step.hpp"

namespace throng::kernels {

/// Slots that one task works on: a multiple of every lane count.
inline constexpr int chunk_slots = 1024;

/// The smallest and the largest key in a chunk, those of the gone left out.
struct KeySpan {
  int low, high;
};

/// Scratch memory for binning on the CPU.
struct SortSpace {
  static constexpr int most_bands = 256;

  int* keys;        ///< By slot of `previous`.
  int* order;       ///< By slot of `agents`: the slot of `previous` that goes there.
  KeySpan* spans;   ///< By chunk.
  int* band_start;  ///< `most_bands + 1` entries.
};

/// From `keys` and `spans`, fills `order` and `grid.start`.
void sort_by_cell(Workers& workers, const SortSpace& space, int slots, const Grid& grid);

}  // namespace throng::kernels
