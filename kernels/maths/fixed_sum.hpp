#pragma once

#include "kernels/maths/vec2.hpp"

namespace throng::kernels {

/// A sum of vectors in fixed point, so that the order of its terms does not matter.
/// Terms are cut to multiples of 2^-FractionBits; the total wraps at 2^(31 - FractionBits).
template <class Lanes, int FractionBits>
class FixedSum {
 public:
  using Real = typename Lanes::Real;
  using Int = typename Lanes::Int;

  /// Adds `direction * weight` in the lanes of `mask`.
  THRONG_HD void add(typename Lanes::Mask mask, Vec2<Real> direction, Real weight) {
    const Vec2<Real> term = direction * select(mask, weight * one, Real{0.0F});
    x_ = wrapping_add(x_, to_int(term.x));
    y_ = wrapping_add(y_, to_int(term.y));
  }

  [[nodiscard]] THRONG_HD Vec2<Real> total() const {
    return {to_real(x_) * (1 / one), to_real(y_) * (1 / one)};
  }

 private:
  static constexpr float one = 1 << FractionBits;
  Int x_ = 0, y_ = 0;
};

}  // namespace throng::kernels
