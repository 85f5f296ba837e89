#pragma once

// The arithmetic of maths/scalar.hpp on Highway's registers, for the instruction set that the
// including file is compiled for. Everything is in an unnamed namespace, so code for one
// instruction set is never linked in place of another's.

#include <hwy/highway.h>

#include <array>

#include "kernels/maths/scalar.hpp"

namespace throng::kernels::simd {
namespace {  // NOLINT(google-build-namespaces,cert-dcl59-cpp)

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::ScalableTag<float> reals;
constexpr hn::ScalableTag<std::int32_t> ints;
constexpr hn::ScalableTag<std::uint32_t> words;
constexpr int lane_count = static_cast<int>(hn::MaxLanes(reals));
static_assert(widest_lanes % lane_count == 0);

// Scalars convert implicitly, so that one formula serves one lane and many.
// NOLINTBEGIN(google-explicit-constructor)

struct Masks {
  hn::Mask<decltype(reals)> raw;

  THRONG_HD Masks(decltype(raw) value) : raw(value) {}
  THRONG_HD Masks(bool all) : raw(hn::FirstN(reals, all ? lane_count : 0)) {}

  THRONG_HD friend Masks operator&&(Masks a, Masks b) { return hn::And(a.raw, b.raw); }
  THRONG_HD friend Masks operator||(Masks a, Masks b) { return hn::Or(a.raw, b.raw); }
  THRONG_HD friend Masks operator!(Masks a) { return hn::Not(a.raw); }
  THRONG_HD friend Masks both(Masks a, Masks b) { return a && b; }
  THRONG_HD friend bool any(Masks a) { return !hn::AllFalse(reals, a.raw); }
};

struct Reals {
  hn::Vec<decltype(reals)> raw;

  Reals() = default;
  THRONG_HD Reals(decltype(raw) value) : raw(value) {}
  THRONG_HD Reals(float value) : raw(hn::Set(reals, value)) {}

  THRONG_HD friend Reals operator+(Reals a, Reals b) { return hn::Add(a.raw, b.raw); }
  THRONG_HD friend Reals operator-(Reals a, Reals b) { return hn::Sub(a.raw, b.raw); }
  THRONG_HD friend Reals operator*(Reals a, Reals b) { return hn::Mul(a.raw, b.raw); }
  THRONG_HD friend Reals operator/(Reals a, Reals b) { return hn::Div(a.raw, b.raw); }
  THRONG_HD friend Reals operator-(Reals a) { return hn::Neg(a.raw); }
  THRONG_HD friend Masks operator<(Reals a, Reals b) { return hn::Lt(a.raw, b.raw); }
  THRONG_HD friend Masks operator>(Reals a, Reals b) { return hn::Gt(a.raw, b.raw); }
  THRONG_HD friend Masks operator<=(Reals a, Reals b) { return hn::Le(a.raw, b.raw); }
  THRONG_HD friend Masks operator>=(Reals a, Reals b) { return hn::Ge(a.raw, b.raw); }
  THRONG_HD friend Masks operator==(Reals a, Reals b) { return hn::Eq(a.raw, b.raw); }

  THRONG_HD friend Reals select(Masks mask, Reals yes, Reals no) {
    return hn::IfThenElse(mask.raw, yes.raw, no.raw);
  }
  // Of two zeros, x86 gives the second, as the scalar forms do. Other processors may not.
  static_assert(HWY_ARCH_X86);
  THRONG_HD friend Reals min(Reals a, Reals b) { return hn::Min(a.raw, b.raw); }
  THRONG_HD friend Reals max(Reals a, Reals b) { return hn::Max(a.raw, b.raw); }
  THRONG_HD friend Reals abs(Reals a) { return hn::Abs(a.raw); }
  THRONG_HD friend Reals sqrt(Reals a) { return hn::Sqrt(a.raw); }
  THRONG_HD friend Reals floor(Reals a) { return hn::Floor(a.raw); }
};

struct Ints {
  hn::Vec<decltype(ints)> raw;

  Ints() = default;
  THRONG_HD Ints(decltype(raw) value) : raw(value) {}
  THRONG_HD Ints(int value) : raw(hn::Set(ints, value)) {}

  THRONG_HD friend Ints operator+(Ints a, Ints b) { return hn::Add(a.raw, b.raw); }
  THRONG_HD friend Ints operator-(Ints a, Ints b) { return hn::Sub(a.raw, b.raw); }
  THRONG_HD friend Ints operator&(Ints a, Ints b) { return hn::And(a.raw, b.raw); }
  THRONG_HD friend Ints operator^(Ints a, Ints b) { return hn::Xor(a.raw, b.raw); }
  THRONG_HD friend Masks operator<(Ints a, Ints b) {
    return hn::RebindMask(reals, hn::Lt(a.raw, b.raw));
  }
  THRONG_HD friend Masks operator==(Ints a, Ints b) {
    return hn::RebindMask(reals, hn::Eq(a.raw, b.raw));
  }
  THRONG_HD friend Masks operator!=(Ints a, Ints b) {
    return hn::RebindMask(reals, hn::Ne(a.raw, b.raw));
  }
  THRONG_HD friend Masks operator>(Ints a, Ints b) { return b < a; }
  THRONG_HD friend Masks operator>=(Ints a, Ints b) { return !(a < b); }

  /// As floats, since GCC puts a needless comparison before a blend of bytes.
  THRONG_HD friend Ints select(Masks mask, Ints yes, Ints no) {
    return hn::BitCast(
        ints, hn::IfThenElse(mask.raw, hn::BitCast(reals, yes.raw), hn::BitCast(reals, no.raw)));
  }
  THRONG_HD friend Ints or_zero(Masks mask, Ints yes) {
    return hn::IfThenElseZero(hn::RebindMask(ints, mask.raw), yes.raw);
  }
  THRONG_HD friend Ints min(Ints a, Ints b) { return hn::Min(a.raw, b.raw); }
  THRONG_HD friend Ints max(Ints a, Ints b) { return hn::Max(a.raw, b.raw); }
  THRONG_HD friend Ints wrapping_add(Ints a, Ints b) { return a + b; }
  THRONG_HD friend Ints wrapping_multiply(Ints a, Ints b) { return hn::Mul(a.raw, b.raw); }
};

// NOLINTEND(google-explicit-constructor)

template <int Bits>
THRONG_HD Ints shift_right(Ints a) {
  return hn::BitCast(ints, hn::ShiftRight<Bits>(hn::BitCast(words, a.raw)));
}

/// Highway's conversion also saturates, at three times the cost, which values that fit do not need.
THRONG_HD Ints to_int(Reals a) {
  return decltype(Ints::raw){reinterpret_cast<decltype(Ints::raw.raw)>(
      __builtin_convertvector(a.raw.raw, int __attribute__((vector_size(4 * lane_count)))))};
}
THRONG_HD Reals to_real(Ints a) { return hn::ConvertTo(reals, a.raw); }
THRONG_HD Ints bits_of(Reals a) { return hn::BitCast(ints, a.raw); }
THRONG_HD Reals from_bits(Ints a) { return hn::BitCast(reals, a.raw); }

THRONG_HD std::array<int, lane_count> unpack(Ints a) {
  std::array<int, lane_count> values;  // NOLINT(cppcoreguidelines-pro-type-member-init)
  hn::StoreU(a.raw, ints, values.data());
  return values;
}

THRONG_HD Reals gather(const float* table, const Ints& row) {
#if HWY_TARGET == HWY_AVX2
  // The gather instruction is microcoded on most processors that stop at AVX2. A broadcast is only
  // a load, and the rows are unpacked once for all columns, or not at all if they are in memory.
  const auto* const rows = reinterpret_cast<const int*>(&row);
  const auto at = [&](std::size_t lane)
                      THRONG_INLINE_LAMBDA { return _mm256_set1_ps(table[rows[lane]]); };
  const auto pair = [&](std::size_t lane) THRONG_INLINE_LAMBDA {
    return _mm256_blend_ps(at(lane), at(lane + 1), 0xAA);
  };
  return decltype(Reals::raw){_mm256_blend_ps(_mm256_blend_ps(pair(0), pair(2), 0xCC),
                                              _mm256_blend_ps(pair(4), pair(6), 0xCC), 0xF0)};
#else
  return hn::GatherIndex(reals, table, row.raw);
#endif
}
THRONG_HD Ints gather(const int* table, const Ints& row) {
  return bits_of(gather(reinterpret_cast<const float*>(table), row));
}

THRONG_HD RowSpan span_of(Ints rows) {
  return {hn::GetLane(hn::MinOfLanes(ints, rows.raw)), hn::GetLane(hn::MaxOfLanes(ints, rows.raw))};
}

/// A few loads and shuffles take a fraction of the time of a gather instruction.
template <class T, class Values, int Tables>
THRONG_HD void gather_each_within(const T* const (&tables)[Tables], Ints rows, RowSpan span,
                                  Values (&values)[Tables]) {
  constexpr int most_loads = lane_count > 8 ? 16 : (lane_count == 8 ? 3 : 2);
  if (span.high - span.low >= most_loads * lane_count) {
    for (int k = 0; k < Tables; ++k) {
      values[k] = gather(tables[k], rows);
    }
    return;
  }
  const hn::ScalableTag<T> tag;
  const auto lanes = hn::IndicesFromVec(tag, ((rows - span.low) & (lane_count - 1)).raw);
  for (int k = 0; k < Tables; ++k) {
    values[k] = hn::TableLookupLanes(hn::LoadU(tag, tables[k] + span.low), lanes);
  }
  for (int first = span.low + lane_count; first <= span.high; first += lane_count) {
    const Masks here = rows > first - 1;
    for (int k = 0; k < Tables; ++k) {
      values[k] = select(
          here, Values{hn::TableLookupLanes(hn::LoadU(tag, tables[k] + first), lanes)}, values[k]);
    }
  }
}

template <class T>
THRONG_HD auto gather_within(const T* table, Ints rows, RowSpan span) {
  const T* const tables[]{table};
  decltype(gather(table, rows)) values[1];
  gather_each_within(tables, rows, span, values);
  return values[0];
}

template <class T, int Windows>
THRONG_HD auto gather_among(const T* table, const Ints& rows, const int (&firsts)[Windows]) {
#if HWY_TARGET <= HWY_AVX3
  // Highway 1.0 has no shuffle of two registers.
  static_assert(window_rows == 2 * lane_count);
  __m512i found = _mm512_setzero_si512();
  for (const int first : firsts) {
    const __m512i within = (rows - first).raw.raw;
    found = _mm512_mask_mov_epi32(
        found, _mm512_cmplt_epu32_mask(within, Ints{window_rows}.raw.raw),
        _mm512_permutex2var_epi32(_mm512_loadu_si512(table + first), within,
                                  _mm512_loadu_si512(table + first + lane_count)));
  }
  return decltype(gather(table, rows)){
      hn::BitCast(hn::ScalableTag<T>{}, decltype(Ints::raw){found})};
#else
  static_cast<void>(firsts);
  return gather(table, rows);
#endif
}

THRONG_HD float lowest(Reals a) { return hn::GetLane(hn::MinOfLanes(reals, a.raw)); }
THRONG_HD float highest(Reals a) { return hn::GetLane(hn::MaxOfLanes(reals, a.raw)); }

/// A bit for each lane that `mask` picks.
THRONG_HD unsigned picked_by(Masks mask) {
  std::array<std::uint8_t, 8> bytes{};
  hn::StoreMaskBits(reals, mask.raw, bytes.data());
  return bytes[0] + 256U * bytes[1];
}

/// Highway 1.0's `CompressStore` would copy a table of a kilobyte in each call.
THRONG_HD int list_where(Masks mask, int first, int* list) {
  // The numbers of the bits that are set in each nibble.
  static constexpr int numbers[16][4]{{},     {0},       {1},       {0, 1},      {2},    {0, 2},
                                      {1, 2}, {0, 1, 2}, {3},       {0, 3},      {1, 3}, {0, 1, 3},
                                      {2, 3}, {0, 2, 3}, {1, 2, 3}, {0, 1, 2, 3}};
  const hn::FixedTag<int, 4> four;
  const unsigned picked = picked_by(mask);
  int count = 0;
  for (int lane = 0; lane < lane_count; lane += 4) {
    const unsigned nibble = picked >> lane & 15U;
    hn::StoreU(hn::Add(hn::LoadU(four, numbers[nibble]), hn::Set(four, first + lane)), four,
               list + count);
    count += __builtin_popcount(nibble);
  }
  return count;
}

THRONG_HD int first_where(Masks mask, Ints a) {
  return unpack(
      a)[static_cast<std::size_t>((hn::FindFirstTrue(reals, mask.raw)) & (lane_count - 1))];
}
THRONG_HD int first_lane(Ints a) { return hn::GetLane(a.raw); }
THRONG_HD int last_lane(Ints a) { return unpack(a).back(); }

template <class Test>
THRONG_HD Masks test_lanes(Masks mask, Ints a, Ints b, Test test) {
  if (!any(mask)) {
    return mask;
  }
  const auto as = unpack(a);
  const auto bs = unpack(b);
  unsigned passed = 0;
  for (unsigned picked = picked_by(mask); picked != 0; picked &= picked - 1) {
    const auto lane = static_cast<std::size_t>(__builtin_ctz(picked));
    passed |= (test(as[lane], bs[lane]) ? 1U : 0U) << lane;
  }
  const std::array<std::uint8_t, 8> bytes{static_cast<std::uint8_t>(passed),
                                          static_cast<std::uint8_t>(passed >> 8U)};
  return hn::LoadMaskBits(reals, bytes.data());
}

template <class Visit>
THRONG_HD void for_each_lane(Masks mask, Ints a, Ints b, Visit visit) {
  test_lanes(mask, a, b, [&](int first, int second) THRONG_INLINE_LAMBDA {
    visit(first, second);
    return false;
  });
}

/// Consecutive elements of a launch; see `OneLane`.
struct Lanes {
  using Real = Reals;
  using Int = Ints;
  using Mask = Masks;
  static constexpr int width = lane_count;

  int first, count;

  THRONG_HD static Lanes starting_at(int first, int count) { return {first, count}; }
  [[nodiscard]] THRONG_HD Lanes shifted(int by) const { return {first + by, count + by}; }
  [[nodiscard]] THRONG_HD Ints index() const {
    return hn::Min(unclamped().raw, Ints{count - 1}.raw);
  }
  [[nodiscard]] THRONG_HD Masks active() const { return unclamped() < count; }
  THRONG_HD Reals load(const float* column) const {
    return full() ? hn::LoadU(reals, column + first) : hn::GatherIndex(reals, column, index().raw);
  }
  THRONG_HD Ints load(const int* column) const {
    return full() ? hn::LoadU(ints, column + first) : hn::GatherIndex(ints, column, index().raw);
  }
  THRONG_HD void store(float* column, Reals value) const {
    hn::StoreU(value.raw, reals, column + first);
  }
  THRONG_HD void store(int* column, Ints value) const {
    hn::StoreU(value.raw, ints, column + first);
  }

 private:
  [[nodiscard]] THRONG_HD bool full() const { return HWY_LIKELY(first + width <= count); }
  [[nodiscard]] THRONG_HD Ints unclamped() const { return Ints{hn::Iota(ints, 0)} + first; }
};

}  // namespace
}  // namespace throng::kernels::simd
