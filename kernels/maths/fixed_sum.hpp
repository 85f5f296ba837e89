#pragma once

#include "kernels/maths/vec2.hpp"

namespace throng::kernels {

/// A sum in fixed point, so that the order of its terms does not matter.
/// Terms are cut to multiples of 2^-FractionBits; the total wraps at 2^(31 - FractionBits).
template <class Lanes, int FractionBits>
class FixedSum {
 public:
  using Real = typename Lanes::Real;

  /// `weight` in the lanes of `mask` and zero in the others, in the form that `add` takes.
  THRONG_HD static Real scaled(typename Lanes::Mask mask, Real weight) {
    return select(mask, weight * one, Real{0.0F});
  }
  THRONG_HD void add(Real value, Real scaled_weight) {
    sum_ = wrapping_add(sum_, to_int(value * scaled_weight));
  }
  [[nodiscard]] THRONG_HD Real total() const { return to_real(sum_) * (1 / one); }

 private:
  static constexpr float one = 1 << FractionBits;
  typename Lanes::Int sum_ = 0;
};

template <class Lanes, int FractionBits>
class FixedVectorSum {
 public:
  using Real = typename Lanes::Real;

  /// Adds `vector * weight` in the lanes of `mask`.
  THRONG_HD void add(typename Lanes::Mask mask, Vec2<Real> vector, Real weight) {
    const Real scaled = FixedSum<Lanes, FractionBits>::scaled(mask, weight);
    x_.add(vector.x, scaled);
    y_.add(vector.y, scaled);
  }
  [[nodiscard]] THRONG_HD Vec2<Real> total() const { return {x_.total(), y_.total()}; }

 private:
  FixedSum<Lanes, FractionBits> x_, y_;
};

}  // namespace throng::kernels
