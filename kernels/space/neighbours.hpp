#pragma once

// Of the agents in the cells round a person, only a few matter to them. So a search has two parts:
// a cheap test of each candidate, which all lanes share, marks bits; then each lane works through
// its own marks. The costly formulas thus run with nearly every SIMD lane, or thread of a warp, in
// use.

#include <type_traits>

#include "kernels/space/grid.hpp"

namespace throng::kernels {

/// One for each of the three runs round some people. Those round 16 often need another.
template <class Int>
inline constexpr int mark_windows = sizeof(Int) < widest_lanes * sizeof(int) ? 3 : 4;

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

/// For those within a cell size of `site`, which is that of binned agents.
template <class Int, class Real>
THRONG_HD SlotInRuns<Int> slots_round(const Grid& grid, Site<Real> site) {
  const auto cell = cell_of(grid.shape, site);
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

  /// Takes all marks, and calls `visit(other, lanes)` for them.
  template <class Visit>
  THRONG_HD void visit_all(Visit visit) {
    if constexpr (std::is_same_v<Int, int>) {
      while (take()) {
        visit(taken_, true);
      }
    } else {
      // A visit is one long chain of results that wait for each other. Taking its marks a turn
      // early shortens that, and leaves the slots in memory, where `gather` wants them.
      auto lanes = take();
      Neighbour<Int> others[]{taken_, taken_};
      for (int turn = 0; any(lanes); turn ^= 1) {
        const auto next_lanes = take();
        others[turn ^ 1].slot = taken_.slot;
        visit(others[turn], lanes);
        lanes = next_lanes;
      }
    }
  }

 private:
  /// Takes one mark from each lane that has any, and says which had.
  THRONG_HD auto take() {
    Int bit = bits_[0] & (0 - bits_[0]);
    bits_[0] = bits_[0] ^ bit;
    Int first_slot = taken_.firsts[0];
    for (int k = 1; k < mark_windows<Int>; ++k) {
      const auto from_here = bit == 0;
      const Int lowest = or_zero(from_here, bits_[k] & (0 - bits_[k]));
      bits_[k] = bits_[k] ^ lowest;
      bit = bit ^ lowest;
      first_slot = select(from_here, Int{taken_.firsts[k]}, first_slot);
    }
    const auto found = bit > 0;
    taken_.slot = select(found, first_slot + number_of_bit(bit), taken_.slot);
    return found;
  }

  Int bits_[mark_windows<Int>]{};
  Neighbour<Int> taken_;
};

/// For a search that tests every candidate.
struct Anywhere {
  /// A bit for each slot from `begin` to `end` that `accepts` picks.
  template <class Int, class Accepts>
  THRONG_HD static Int marks(int begin, int end, Accepts accepts) {
    Int bits = 0;
    for (int slot = end - 1; slot >= begin; --slot) {
      bits = bits + bits - or_zero(accepts(slot), Int{-1});
    }
    return bits;
  }
};

/// For a search that accepts nobody whose entry in `places` is `reach` or more from `centre`. SIMD
/// lanes first sift the candidates, many at a time, by the box that holds all their discs.
template <class Lanes>
class Vicinity {
 public:
  using Real = typename Lanes::Real;

  THRONG_HD Vicinity(Vec2Column places, Vec2<Real> centre, Real reach) : places_(places) {
    if constexpr (Lanes::width > 1) {
      const Real safe = reach + cell_blur;
      low_ = {lowest(centre.x - safe), lowest(centre.y - safe)};
      high_ = {highest(centre.x + safe), highest(centre.y + safe)};
    }
  }

  template <class Int, class Accepts>
  THRONG_HD Int marks(int begin, int end, Accepts accepts) const {
    if constexpr (Lanes::width == 1) {
      return Anywhere::marks<Int>(begin, end, accepts);
    } else {
      Int bits = 0;
      for (unsigned left = inside(begin) & ((1U << (end - begin)) - 1); left != 0;
           left &= left - 1) {
        const auto bit = static_cast<int>(left & (0 - left));
        bits = bits ^ or_zero(accepts(begin + __builtin_ctz(left)), Int{bit});
      }
      return bits;
    }
  }

 private:
  /// A bit for each slot of the window at `first` that lies in the box.
  [[nodiscard]] THRONG_HD unsigned inside(int first) const {
    unsigned bits = 0;
    for (int k = 0; k < window_rows; k += Lanes::width) {
      const auto [x, y] = load(Lanes::starting_at(0, Lanes::width).shifted(first + k), places_);
      bits |= picked_by(x > low_.x && x < high_.x && y > low_.y && y < high_.y) << k;
    }
    return bits;
  }

  Vec2Column places_;
  Float2 low_{}, high_{};
};

/// Calls `visit(other, lanes)` until each lane has met once every other agent within `rings` cell
/// sizes that `accepts(slot)` picks for it. `other` is a `Neighbour`, and `lanes` says for which it
/// is a neighbour; for the rest it is still a valid slot. `site` is that of binned agents.
template <class Real, class Int, class Accepts, class Visit, class Where = Anywhere>
THRONG_HD void for_each_neighbour(const Grid& grid, Site<Real> site, Int own_slot, int rings,
                                  Accepts accepts, Visit visit, const Where& where = {}) {
  const auto cell = cell_of(grid.shape, site);
  const int first = first_lane(cell);
  const int last = last_lane(cell);
  Marks<Int> marks;
  Runs runs(grid, first, last, rings);
  for (bool more = runs.advance(); more;) {
    for (int window = 0; more && window < mark_windows<Int>; ++window) {
      const int end = min(runs.end, runs.begin + Marks<Int>::window_size);
      const Int bits = where.template marks<Int>(runs.begin, end, accepts);
      // The float whose exponent is k is 2 to the k.
      const Int own = own_slot - runs.begin;
      const Int own_bit = to_int(from_bits(
          wrapping_multiply(min(max(own, -1), Marks<Int>::window_size - 1) + 127, 1 << 23)));
      marks.add(runs.begin, select(own < Marks<Int>::window_size, bits ^ (bits & own_bit), bits));
      runs.begin = end;
      more = runs.advance();
    }
    marks.visit_all(visit);
  }
}

}  // namespace throng::kernels
