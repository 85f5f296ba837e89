// The keywords, variables and intrinsics of CUDA kernels.
#pragma once

#include <cstdint>
#include <cstring>
#include <type_traits>

#define __host__
#define __device__
#define __global__
// All threads share the one copy, as on a GPU. It must stand between the type and the name.
#define __grid_constant__ &
#define __launch_bounds__(...)
#define __forceinline__ inline
// One block runs at a time, so one copy serves all. The section lets each block start with junk.
// GCC before 14 ignores it inside templates: there a block sees what the one before it left.
#define __shared__ __attribute__((section("standin_shared"))) static

struct uint3 {
  unsigned x, y, z;
};

struct dim3 {
  constexpr dim3(unsigned nx = 1, unsigned ny = 1, unsigned nz = 1) : x(nx), y(ny), z(nz) {}
  unsigned x, y, z;
};

extern uint3 threadIdx, blockIdx;
extern dim3 blockDim, gridDim;
inline constexpr int warpSize = 32;

/// The line tells one barrier from another.
void __syncthreads(int line = __builtin_LINE());

namespace standin {

enum class WarpOperation { sync, ballot, shuffle };

/// Waits for the lanes of `mask`. A shuffle returns the `value` of lane `source`, or junk if that
/// lane takes no part; a ballot returns the lanes whose `value` is not zero.
std::uint64_t meet_warp(WarpOperation operation, unsigned mask, std::uint64_t value, int source);
int lane();

template <class T>
T shuffle(unsigned mask, T value, int source) {
  static_assert(std::is_arithmetic_v<T> && (sizeof(T) == 4 || sizeof(T) == 8));
  std::uint64_t bits = 0;
  std::memcpy(&bits, &value, sizeof(T));
  bits = meet_warp(WarpOperation::shuffle, mask, bits,
                   source >= 0 && source < warpSize ? source : lane());
  std::memcpy(&value, &bits, sizeof(T));
  return value;
}

/// The integer types that CUDA's atomics take: `long`, and so `std::int64_t`, is not among them.
template <class T>
concept AtomicInteger =
    std::is_same_v<T, int> || std::is_same_v<T, unsigned> || std::is_same_v<T, unsigned long long>;

// A thread gives way only at a barrier or a warp operation, so a plain update is atomic.
template <class T>
T replace(T* address, T value) {
  const T old = *address;
  *address = value;
  return old;
}

}  // namespace standin

inline void __syncwarp(unsigned mask = ~0U) {
  standin::meet_warp(standin::WarpOperation::sync, mask, 0, 0);
}
inline unsigned __ballot_sync(unsigned mask, int predicate) {
  return static_cast<unsigned>(
      standin::meet_warp(standin::WarpOperation::ballot, mask, predicate != 0, 0));
}
inline int __any_sync(unsigned mask, int predicate) { return __ballot_sync(mask, predicate) != 0; }
inline int __all_sync(unsigned mask, int predicate) { return __ballot_sync(mask, !predicate) == 0; }
inline int __popc(unsigned bits) { return __builtin_popcount(bits); }

template <class T>
T __shfl_sync(unsigned mask, T value, int source) {
  return standin::shuffle(mask, value, source & (warpSize - 1));
}
template <class T>
T __shfl_up_sync(unsigned mask, T value, unsigned delta) {
  return standin::shuffle(mask, value, standin::lane() - static_cast<int>(delta));
}
template <class T>
T __shfl_down_sync(unsigned mask, T value, unsigned delta) {
  return standin::shuffle(mask, value, standin::lane() + static_cast<int>(delta));
}
template <class T>
T __shfl_xor_sync(unsigned mask, T value, int lane_mask) {
  return standin::shuffle(mask, value, standin::lane() ^ lane_mask);
}

template <standin::AtomicInteger T>
T atomicAdd(T* address, std::type_identity_t<T> value) {
  using Wrapping = std::make_unsigned_t<T>;
  return standin::replace(address, static_cast<T>(Wrapping(*address) + Wrapping(value)));
}
template <standin::AtomicInteger T>
T atomicMin(T* address, std::type_identity_t<T> value) {
  return standin::replace(address, value < *address ? value : *address);
}
template <standin::AtomicInteger T>
T atomicMax(T* address, std::type_identity_t<T> value) {
  return standin::replace(address, value > *address ? value : *address);
}
template <standin::AtomicInteger T>
T atomicOr(T* address, std::type_identity_t<T> value) {
  return standin::replace(address, *address | value);
}
template <standin::AtomicInteger T>
T atomicExch(T* address, std::type_identity_t<T> value) {
  return standin::replace(address, value);
}
template <standin::AtomicInteger T>
T atomicCAS(T* address, std::type_identity_t<T> expected, std::type_identity_t<T> value) {
  return standin::replace(address, *address == expected ? value : *address);
}
