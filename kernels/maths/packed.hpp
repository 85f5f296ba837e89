#pragma once

#include "kernels/maths/vec2.hpp"

namespace throng::kernels {

/// Packed coordinates are multiples of the inverse of this, and no larger than `most_packed`.
inline constexpr float packed_unit = 16384, most_packed = 1.99F;

/// Each coordinate takes 16 bits, in two's complement, so that a word of 0 is the zero vector.
template <class Real>
THRONG_HD auto packed(Vec2<Real> a) {
  const auto bits = [](Real value) THRONG_INLINE_LAMBDA {
    return to_int(floor(clamp(value, -most_packed, most_packed) * packed_unit + 0.5F)) & 0xFFFF;
  };
  return bits(a.x) ^ wrapping_multiply(bits(a.y), 0x10000);
}

template <class Int>
THRONG_HD auto unpacked(Int word) {
  const auto value = [](Int bits) THRONG_INLINE_LAMBDA {
    return to_real((bits ^ 0x8000) - 0x8000) * (1 / packed_unit);
  };
  return Vec2<decltype(to_real(word))>{value(word & 0xFFFF), value(shift_right<16>(word))};
}

/// One column that holds a short vector a row, for what is only shown: binning moves every column
/// in every step.
struct PackedColumn {
  int* words;

  THRONG_HD Float2 operator[](int row) const { return unpacked(words[row]); }
  THRONG_HD void set(int row, Float2 value) const { words[row] = packed(value); }
};

template <class Lanes>
THRONG_HD Vec2<typename Lanes::Real> load(const Lanes& lanes, PackedColumn column) {
  return unpacked(lanes.load(column.words));
}

template <class Lanes>
THRONG_HD void store(const Lanes& lanes, PackedColumn column, Vec2<typename Lanes::Real> value) {
  lanes.store(column.words, packed(value));
}

}  // namespace throng::kernels
