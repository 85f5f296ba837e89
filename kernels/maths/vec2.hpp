#pragma once

#include <type_traits>

#include "kernels/maths/scalar.hpp"

namespace throng::kernels {

template <class Real>
struct Vec2 {
  Real x, y;

  THRONG_HD friend Vec2 operator+(Vec2 a, Vec2 b) { return {a.x + b.x, a.y + b.y}; }
  THRONG_HD friend Vec2 operator-(Vec2 a, Vec2 b) { return {a.x - b.x, a.y - b.y}; }
  THRONG_HD friend Vec2 operator*(Vec2 a, Real k) { return {a.x * k, a.y * k}; }
  THRONG_HD friend Real dot(Vec2 a, Vec2 b) { return a.x * b.x + a.y * b.y; }
  /// Positive when `b` points to the left of `a`.
  THRONG_HD friend Real cross(Vec2 a, Vec2 b) { return a.x * b.y - a.y * b.x; }
  THRONG_HD friend Vec2 left_of(Vec2 a) { return {-a.y, a.x}; }
  THRONG_HD friend Real length(Vec2 a) { return sqrt(dot(a, a)); }
};

using Float2 = Vec2<float>;

/// The same vector in every lane.
template <class Real>
THRONG_HD Vec2<Real> broadcast(Float2 a) {
  return {a.x, a.y};
}

template <class Mask, class Real>
THRONG_HD Vec2<Real> select(Mask mask, Vec2<Real> yes, Vec2<Real> no) {
  return {select(mask, yes.x, no.x), select(mask, yes.y, no.y)};
}

template <class Real>
THRONG_HD Real clamp(Real a, std::type_identity_t<Real> low, std::type_identity_t<Real> high) {
  return min(max(a, low), high);
}

template <class Real>
THRONG_HD Real square(Real a) {
  return a * a;
}

/// A vector that is no longer has no direction.
inline constexpr float shortest_direction = 1e-5F;

/// `a` at unit length, or `otherwise` if it is too short to have a direction.
template <class Real>
THRONG_HD Vec2<Real> unit_or(Vec2<Real> a, Vec2<Real> otherwise) {
  const Real size = length(a);
  return select(size > shortest_direction, a * (1.0F / max(size, shortest_direction + 0)),
                otherwise);
}

/// `a`, shortened if it is longer than `most`.
template <class Real>
THRONG_HD Vec2<Real> at_most(Vec2<Real> a, Real most) {
  const Real size = length(a);
  return select(size > most, a * (most / max(size, 1e-12F)), a);
}

/// 1 / sqrt(a) within 5 parts in a million, for a > 0: a guess from the exponent, then two Newton
/// steps. In pair loops it is several times cheaper than a square root and a division, and unlike
/// the processors' own estimates it gives the same bits everywhere.
template <class Real>
THRONG_HD Real inverse_sqrt(Real a) {
  const Real half = a * 0.5F;
  Real guess = from_bits(0x5F375A86 - shift_right<1>(bits_of(a)));
  guess = guess * (1.5F - half * guess * guess);
  return guess * (1.5F - half * guess * guess);
}

/// Two columns that hold one vector a row.
struct Vec2Column {
  float* x;
  float* y;

  THRONG_HD Float2 operator[](int row) const { return {x[row], y[row]}; }
  THRONG_HD void set(int row, Float2 value) const {
    x[row] = value.x;
    y[row] = value.y;
  }
};

template <class Lanes>
THRONG_HD Vec2<typename Lanes::Real> load(const Lanes& lanes, Vec2Column column) {
  return {lanes.load(column.x), lanes.load(column.y)};
}

template <class Lanes>
THRONG_HD void store(const Lanes& lanes, Vec2Column column, Vec2<typename Lanes::Real> value) {
  lanes.store(column.x, value.x);
  lanes.store(column.y, value.y);
}

/// Leaves the lanes outside `mask` as they are.
template <class Lanes, class Column, class Value>
THRONG_HD void store_where(typename Lanes::Mask mask, const Lanes& lanes, Column column,
                           Value value) {
  if constexpr (std::is_pointer_v<Column>) {
    lanes.store(column, any(!mask) ? select(mask, value, lanes.load(column)) : value);
  } else {
    store(lanes, column, any(!mask) ? select(mask, value, load(lanes, column)) : value);
  }
}

template <class Int>
THRONG_HD auto gather(Vec2Column column, const Int& row) {
  using Real = decltype(gather(column.x, row));
  return Vec2<Real>{gather(column.x, row), gather(column.y, row)};
}

/// One member of each lane's record in a table of records.
template <class Record, class T, class Int>
THRONG_HD auto gather(const Record* table, T Record::*member, Int row) {
  static_assert(sizeof(T) == 4 && sizeof(Record) % 4 == 0);
  if constexpr (std::is_same_v<Int, int>) {
    return table[row].*member;
  } else {
    return gather(&(table->*member), wrapping_multiply(row, static_cast<int>(sizeof(Record) / 4)));
  }
}

template <class Int>
THRONG_HD auto gather_point(const Float2* points, Int row) {
  using Real = decltype(gather(points, &Float2::x, row));
  return Vec2<Real>{gather(points, &Float2::x, row), gather(points, &Float2::y, row)};
}

/// The number of the one bit that is set: the exponent of a power of two.
template <class Int>
THRONG_HD Int number_of_bit(Int bit) {
  return shift_right<23>(bits_of(to_real(bit))) - 127;
}

/// Calls `visit(value, lanes_with_it)` once for each distinct value among the lanes in `pending`.
template <class Int, class Mask, class Visit>
THRONG_HD void for_each_distinct(Int values, Mask pending, Visit visit) {
  while (any(pending)) {
    const int value = first_where(pending, values);
    const Mask same = pending && values == value;
    visit(value, same);
    pending = pending && !same;
  }
}

}  // namespace throng::kernels
