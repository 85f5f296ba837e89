#pragma once

// The arithmetic that kernels are written in, for one lane: a CUDA thread, or the scalar CPU build.
// cpu/simd_lanes.hpp gives the same names to SIMD registers. Every operation here is exact or
// correctly rounded by IEEE 754, so it yields the same bits everywhere.

#include <atomic>
#include <cmath>
#include <cstdint>
#include <cstring>

// Always inlined: the CPU launcher compiles these headers once per instruction set, and a copy left
// out of line could be linked into code for a processor that cannot run it.
#ifdef __CUDACC__
#define THRONG_HD __host__ __device__ __forceinline__
#define THRONG_INLINE_LAMBDA
#else
#define THRONG_HD inline __attribute__((always_inline))
#define THRONG_INLINE_LAMBDA __attribute__((always_inline))
#endif

// An array stays in a GPU's registers only if its indices are constants.
#ifdef __CUDA_ARCH__
#define THRONG_UNROLL _Pragma("unroll")
#else
#define THRONG_UNROLL
#endif

namespace throng::kernels {

THRONG_HD bool any(bool mask) { return mask; }
/// `a && b` without a branch, for tests that no processor can predict.
THRONG_HD bool both(bool a, bool b) { return (static_cast<int>(a) & static_cast<int>(b)) != 0; }
THRONG_HD float select(bool mask, float yes, float no) { return mask ? yes : no; }
THRONG_HD int select(bool mask, int yes, int no) { return mask ? yes : no; }
THRONG_HD int or_zero(bool mask, int yes) { return mask ? yes : 0; }

/// Write `min(0, x)`: nvcc compiles `min(x, 0)` to an instruction that keeps -0 where this gives 0.
THRONG_HD float min(float a, float b) { return a < b ? a : b; }
THRONG_HD float max(float a, float b) { return a > b ? a : b; }
THRONG_HD int min(int a, int b) { return a < b ? a : b; }
THRONG_HD int max(int a, int b) { return a > b ? a : b; }
THRONG_HD float abs(float a) { return ::fabsf(a); }
THRONG_HD float sqrt(float a) { return ::sqrtf(a); }
THRONG_HD float floor(float a) { return ::floorf(a); }

/// Rounds towards zero; `a` must fit.
THRONG_HD int to_int(float a) { return static_cast<int>(a); }
THRONG_HD float to_real(int a) { return static_cast<float>(a); }

THRONG_HD int bits_of(float a) {
  int bits = 0;
  std::memcpy(&bits, &a, sizeof bits);
  return bits;
}
THRONG_HD float from_bits(int bits) {
  float a = 0;
  std::memcpy(&a, &bits, sizeof a);
  return a;
}

THRONG_HD int wrapping_add(int a, int b) {
  return static_cast<int>(static_cast<unsigned>(a) + static_cast<unsigned>(b));
}
THRONG_HD int wrapping_multiply(int a, int b) {
  return static_cast<int>(static_cast<unsigned>(a) * static_cast<unsigned>(b));
}
/// Shifts zeros in.
template <int Bits>
THRONG_HD int shift_right(int a) {
  return static_cast<int>(static_cast<unsigned>(a) >> Bits);
}

template <class T>
THRONG_HD T gather(const T* table, int index) {
  return table[index];
}

/// The lowest and the highest of some rows.
struct RowSpan {
  int low, high;
};
THRONG_HD RowSpan span_of(int row) { return {row, row}; }

/// Has a CPU start to fetch an entry of four bytes, which may be past the table's end.
THRONG_HD void prefetch([[maybe_unused]] const void* table, [[maybe_unused]] int row) {
#ifndef __CUDACC__
  __builtin_prefetch(reinterpret_cast<const void*>(  // NOLINT(performance-no-int-to-ptr)
      reinterpret_cast<std::uintptr_t>(table) + row * sizeof(int)));
#endif
}

/// `gather` for rows that are known to lie close together, which SIMD lanes can do faster. It may
/// read up to `widest_lanes` entries past the highest.
template <class T>
THRONG_HD T gather_within(const T* table, int row, RowSpan /*span*/) {
  return table[row];
}

/// The same for several tables at once.
template <class T, int Tables>
THRONG_HD void gather_each_within(const T* const (&tables)[Tables], int row, RowSpan /*span*/,
                                  T (&values)[Tables]) {
  for (int k = 0; k < Tables; ++k) {
    values[k] = tables[k][row];
  }
}

/// `gather` for rows that each lie in one of a few windows of `window_rows`, which start at
/// `firsts`. A row that does not gives zero, or its own entry. It may read all of every
/// window.
inline constexpr int window_rows = 32;
template <class T, int Windows>
THRONG_HD T gather_among(const T* table, int row, const int (&/*firsts*/)[Windows]) {
  return table[row];
}

/// Lists `first + k` for each lane k that `mask` picks, and returns how many those are. `list` has
/// room for all lanes.
THRONG_HD int list_where(bool mask, int first, int* list) {
  *list = first;
  return mask ? 1 : 0;
}

/// The value in the first lane that `mask` picks, in the first lane, and in the last lane.
THRONG_HD int first_where(bool /*mask*/, int value) { return value; }
THRONG_HD int first_lane(int value) { return value; }
THRONG_HD int last_lane(int value) { return value; }

/// Calls `visit(a, b)` for each lane that `mask` picks.
template <class Visit>
THRONG_HD void for_each_lane(bool mask, int a, int b, Visit visit) {
  if (mask) {
    visit(a, b);
  }
}

/// The lanes of `mask` for which `test(a, b)` holds.
template <class Test>
THRONG_HD bool test_lanes(bool mask, int a, int b, Test test) {
  return mask && test(a, b);
}

/// These return the old value. None orders other memory: launches do that.
THRONG_HD int atomic_add(int* where, int amount) {
#ifdef __CUDA_ARCH__
  return atomicAdd(where, amount);
#else
  return std::atomic_ref<int>(*where).fetch_add(amount, std::memory_order_relaxed);
#endif
}
THRONG_HD int atomic_exchange(int* where, int value) {
#ifdef __CUDA_ARCH__
  return atomicExch(where, value);
#else
  return std::atomic_ref<int>(*where).exchange(value, std::memory_order_relaxed);
#endif
}

THRONG_HD int atomic_load(int* where) {
#ifdef __CUDA_ARCH__
  return *static_cast<volatile int*>(where);
#else
  return std::atomic_ref<int>(*where).load(std::memory_order_relaxed);
#endif
}

THRONG_HD void atomic_store(int* where, int value) {
#ifdef __CUDA_ARCH__
  *static_cast<volatile int*>(where) = value;
#else
  std::atomic_ref<int>(*where).store(value, std::memory_order_relaxed);
#endif
}

THRONG_HD void atomic_add(std::int64_t* where, std::int64_t amount) {
#ifdef __CUDA_ARCH__
  atomicAdd(reinterpret_cast<unsigned long long*>(where), static_cast<unsigned long long>(amount));
#else
  std::atomic_ref<std::int64_t>(*where).fetch_add(amount, std::memory_order_relaxed);
#endif
}
THRONG_HD void atomic_max(int* where, int value) {
#ifdef __CUDA_ARCH__
  atomicMax(where, value);
#else
  const std::atomic_ref<int> word(*where);
  int known = word.load(std::memory_order_relaxed);
  while (known < value && !word.compare_exchange_weak(known, value, std::memory_order_relaxed)) {
  }
#endif
}

/// The element of a launch that one call of a kernel works on.
struct OneLane {
  using Real = float;
  using Int = int;
  using Mask = bool;
  static constexpr int width = 1;

  int at;

  /// The lane for element `first` of `count`.
  THRONG_HD static OneLane starting_at(int first, int /*count*/) { return {first}; }
  [[nodiscard]] THRONG_HD OneLane shifted(int by) const { return {at + by}; }
  [[nodiscard]] THRONG_HD int index() const { return at; }
  /// False for SIMD lanes past the end of a launch, which repeat its last element.
  [[nodiscard]] THRONG_HD static bool active() { return true; }
  template <class T>
  THRONG_HD T load(const T* column) const {
    return column[at];
  }
  THRONG_HD void store(float* column, float value) const { column[at] = value; }
  THRONG_HD void store(int* column, int value) const { column[at] = value; }
};

/// Columns are padded to a multiple of this, so that the widest lanes can store past their end.
inline constexpr int widest_lanes = 16;

}  // namespace throng::kernels
