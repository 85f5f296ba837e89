#pragma once

#include "kernels/maths/scalar.hpp"

namespace throng::kernels {

/// A team may add to the sums of people up to this many rows of cells from its own.
inline constexpr int team_reach = 2;

/// Several threads, or one with SIMD lanes, that go through the same people together and divide
/// what there is to do for each. Of every `width` elements, a member's lanes start at `offset`.
template <class Lanes>
struct Team {
  int offset, width;
  bool alone;  ///< No other thread is at work within reach, so additions need not be atomic.

  THRONG_HD void add(int* sum, int term) const {
    if (alone) {
      *sum += term;
    } else {
      atomic_add(sum, term);
    }
  }
};

}  // namespace throng::kernels
