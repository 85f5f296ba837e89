#pragma once

// Of the agents in the cells round a person, only a few matter to them. So a search has two parts:
// a cheap test of each candidate, which all lanes share, marks bits; then each lane works through
// its own marks. The costly formulas thus run with nearly every SIMD lane, or thread of a warp, in
// use.

#include "kernels/grid.hpp"

namespace throng::kernels {

/// Marked slots, in a few windows of consecutive slots.
template <class Int>
class Marks {
 public:
  static constexpr int window_size = 31, windows = 4;

  THRONG_HD void add(int first_slot, Int bits) {
    for (int k = windows - 1; k > 0; --k) {
      window_[k] = window_[k - 1];
    }
    window_[0] = {first_slot, bits};
  }

  /// Takes one mark from each lane that has any, and says which had.
  THRONG_HD auto take(Int& slot) {
    Int bit = 0;
    Int first_slot = 0;
    for (Window& window : window_) {
      const auto from_here = bit == 0;
      bit = select(from_here, window.bits & (0 - window.bits), bit);
      first_slot = select(from_here, Int{window.first_slot}, first_slot);
      window.bits = select(from_here, window.bits ^ bit, window.bits);
    }
    slot = select(bit != 0, first_slot + number_of_bit(bit), slot);
    return bit != 0;
  }

 private:
  struct Window {
    int first_slot = 0;
    Int bits = 0;
  };

  Window window_[windows];
};

/// Calls `visit(other, lanes)` until each lane has met once every agent within `rings` cell sizes
/// that `accepts(slot)` picks for it. `other` holds a slot for each lane, and `lanes` says for
/// which it is a neighbour; for the rest it is still a valid slot. `position` is that of binned
/// agents.
template <class Real, class Accepts, class Visit>
THRONG_HD void for_each_neighbour(const Grid& grid, Vec2<Real> position, int rings, Accepts accepts,
                                  Visit visit) {
  const auto cell = cell_of(grid.shape, position);
  using Int = std::remove_const_t<decltype(cell)>;
  const int first = first_lane(cell);
  const int last = last_lane(cell);
  Marks<Int> marks;
  Int other = 0;
  Runs runs(grid, first, last, rings);
  for (bool more = runs.advance(); more;) {
    for (int window = 0; more && window < Marks<Int>::windows; ++window) {
      const int end = min(runs.end, runs.begin + Marks<Int>::window_size);
      Int bits = 0;
      for (int slot = end - 1; slot >= runs.begin; --slot) {
        bits = bits + bits;
        bits = select(accepts(slot), bits + 1, bits);
      }
      marks.add(runs.begin, bits);
      runs.begin = end;
      more = runs.advance();
    }
    for (auto lanes = marks.take(other); any(lanes); lanes = marks.take(other)) {
      visit(other, lanes);
    }
  }
}

}  // namespace throng::kernels
