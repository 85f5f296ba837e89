#include "kernels/cpu/cell_sort.hpp"

#include <algorithm>
#include <cstdint>
#include <numeric>

// A counting sort without atomics: each task owns a band of cells. People hardly move in a step, so
// the keys are nearly in order, and a band has to read only the few chunks whose keys reach into
// it.

namespace throng::kernels {
namespace {

struct Band {
  int first, end;
};

/// Calls `visit(slot, cell)` for each agent in the band, in order of slot.
template <class Visit>
void for_each_in_band(const SortSpace& space, int slots, Band band, Visit visit) {
  const auto size = static_cast<unsigned>(band.end - band.first);
  for (int first = 0; first < slots; first += chunk_slots) {
    const KeySpan span = space.spans[first / chunk_slots];
    if (span.high < band.first || span.low >= band.end) {
      continue;
    }
    const int end = std::min(first + chunk_slots, slots);
    for (int slot = first; slot < end; ++slot) {
      const int cell = space.keys[slot];
      if (static_cast<unsigned>(cell - band.first) < size) {
        visit(slot, cell);
      }
    }
  }
}

}  // namespace

void sort_by_cell(Workers& workers, const SortSpace& space, int slots, const Grid& grid) {
  constexpr int least_work = 16384;
  const int cells = grid.shape.cells();
  const int bands = std::clamp((slots + cells / 4) / least_work, 1, SortSpace::most_bands);
  const auto band_at = [&](int band) {
    const auto edge = [&](std::int64_t k) { return static_cast<int>(k * cells / bands); };
    return Band{edge(band), edge(band + 1)};
  };
  // Entry c + 1 holds the count of cell c, then its next free slot, and so at last its end.
  int* const after = grid.start + 1;

  workers.run(bands, [&](int index) {
    const Band band = band_at(index);
    std::fill(after + band.first, after + band.end, 0);
    int total = 0;
    for_each_in_band(space, slots, band, [&](int /*slot*/, int cell) {
      ++after[cell];
      ++total;
    });
    space.band_start[index + 1] = total;
  });
  std::partial_sum(space.band_start, space.band_start + bands + 1, space.band_start);
  workers.run(bands, [&](int index) {
    const Band band = band_at(index);
    std::exclusive_scan(after + band.first, after + band.end, after + band.first,
                        space.band_start[index]);
    for_each_in_band(space, slots, band,
                     [&](int slot, int cell) { space.order[after[cell]++] = slot; });
  });
}

}  // namespace throng::kernels
