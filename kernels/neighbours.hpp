#pragma once

// Of the agents in the cells round a person, only a few matter to them. So a search has two parts:
// a cheap test of each candidate, which all lanes share, marks bits; then each lane works through
// its own marks. The costly formulas thus run with nearly every SIMD lane, or thread of a warp, in
// use.

#include <type_traits>

#include "kernels/grid.hpp"

namespace throng::kernels {

/// The three runs round one person are short, and a GPU thread has no registers to spare.
template <class Int>
inline constexpr int mark_windows = std::is_same_v<Int, int> ? 3 : 4;

/// A slot for each lane. It serves as a row for `gather`, which is faster with it than with the
/// slot.
template <class Int>
struct Neighbour {
  Int slot = 0;
  int firsts[mark_windows<Int>]{};

  template <class T>
  THRONG_HD friend auto gather(const T* column, const Neighbour& other) {
    return gather_among(column, other.slot, other.firsts);
  }
};

/// A slot for each lane, among those of some runs, which are fetched faster if they are short.
template <class Int, int Windows = mark_windows<Int>>
struct SlotInRuns {
  Int slot;
  int firsts[Windows];
  bool fit;  ///< Whether the windows cover the runs.

  template <class T>
  THRONG_HD friend auto gather(const T* column, const SlotInRuns& row) {
    return row.fit ? gather_among(column, row.slot, row.firsts) : gather(column, row.slot);
  }
};

/// For those within a cell size of `position`, which is that of binned agents.
template <class Int, class Real>
THRONG_HD SlotInRuns<Int> slots_round(const Grid& grid, Vec2<Real> position) {
  const auto cell = cell_of(grid.shape, position);
  Runs runs(grid, first_lane(cell), last_lane(cell), 1);
  SlotInRuns<Int> row{0, {}, false};
  for (int& first : row.firsts) {
    first = runs.advance() ? runs.begin : 0;
    runs.begin = min(runs.end, runs.begin + window_rows);
  }
  row.fit = !runs.advance();
  return row;
}

/// Marked slots, in a few windows of consecutive slots.
template <class Int>
class Marks {
 public:
  static constexpr int window_size = window_rows - 1;

  THRONG_HD void add(int first_slot, Int bits) {
    for (int k = mark_windows<Int> - 1; k > 0; --k) {
      bits_[k] = bits_[k - 1];
      taken_.firsts[k] = taken_.firsts[k - 1];
    }
    bits_[0] = bits;
    taken_.firsts[0] = first_slot;
  }

  /// Takes one mark from each lane that has any, and says which had.
  THRONG_HD auto take() {
    Int bit = 0;
    Int first_slot = 0;
    for (int k = 0; k < mark_windows<Int>; ++k) {
      const auto from_here = bit == 0;
      bit = select(from_here, bits_[k] & (0 - bits_[k]), bit);
      first_slot = select(from_here, Int{taken_.firsts[k]}, first_slot);
      bits_[k] = select(from_here, bits_[k] ^ bit, bits_[k]);
    }
    taken_.slot = select(bit != 0, first_slot + number_of_bit(bit), taken_.slot);
    return bit != 0;
  }

  [[nodiscard]] THRONG_HD const Neighbour<Int>& taken() const { return taken_; }

 private:
  Int bits_[mark_windows<Int>]{};
  Neighbour<Int> taken_;
};

/// Calls `visit(other, lanes)` until each lane has met once every other agent within `rings` cell
/// sizes that `accepts(slot)` picks for it. `other` is a `Neighbour`, and `lanes` says for which it
/// is a neighbour; for the rest it is still a valid slot. `position` is that of binned agents.
template <class Real, class Int, class Accepts, class Visit>
THRONG_HD void for_each_neighbour(const Grid& grid, Vec2<Real> position, Int own_slot, int rings,
                                  Accepts accepts, Visit visit) {
  const auto cell = cell_of(grid.shape, position);
  const int first = first_lane(cell);
  const int last = last_lane(cell);
  Marks<Int> marks;
  Runs runs(grid, first, last, rings);
  for (bool more = runs.advance(); more;) {
    for (int window = 0; more && window < mark_windows<Int>; ++window) {
      const int end = min(runs.end, runs.begin + Marks<Int>::window_size);
      Int bits = 0;
      for (int slot = end - 1; slot >= runs.begin; --slot) {
        bits = bits + bits;
        bits = select(accepts(slot), bits + 1, bits);
      }
      // The float whose exponent is k is 2 to the k.
      const Int own = own_slot - runs.begin;
      const Int own_bit = to_int(from_bits(
          wrapping_multiply(min(max(own, -1), Marks<Int>::window_size - 1) + 127, 1 << 23)));
      marks.add(runs.begin, select(own < Marks<Int>::window_size, bits ^ (bits & own_bit), bits));
      runs.begin = end;
      more = runs.advance();
    }
    for (auto lanes = marks.take(); any(lanes); lanes = marks.take()) {
      visit(marks.taken(), lanes);
    }
  }
}

}  // namespace throng::kernels
