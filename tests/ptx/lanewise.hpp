// Instructions in which each lane works on its own registers.
#pragma once

#include <bit>
#include <cmath>
#include <utility>

#include "tests/ptx/machine.hpp"

namespace standin::ptx {

/// Every NaN that an operation on `float` gives has these bits.
inline constexpr std::uint32_t canonical_nan = 0x7FFFFFFF;

template <class T>
T unpack(std::uint64_t bits) {
  if constexpr (std::is_same_v<T, float>) {
    return std::bit_cast<float>(static_cast<std::uint32_t>(bits));
  } else if constexpr (std::is_same_v<T, double>) {
    return std::bit_cast<double>(bits);
  } else if constexpr (std::is_same_v<T, bool>) {
    return (bits & 1U) != 0;
  } else {
    return static_cast<T>(bits);
  }
}

template <class T>
std::uint64_t pack(T value) {
  if constexpr (std::is_same_v<T, float>) {
    return std::isnan(value) ? canonical_nan : std::bit_cast<std::uint32_t>(value);
  } else if constexpr (std::is_same_v<T, double>) {
    return std::bit_cast<std::uint64_t>(value);
  } else {
    return static_cast<std::uint64_t>(value);
  }
}

template <class Body>
void for_each_lane(Mask lanes, const Body& body) {
  for (; lanes != 0; lanes &= lanes - 1) body(std::countr_zero(lanes));
}

/// The first operand becomes an `Out`, which `Formula` gives from the others.
template <class Formula, class Out, class... In>
void lanewise(const Instruction& instruction, Warp& warp, Mask lanes) {
  [&]<std::size_t... k>(std::index_sequence<k...>) {
    std::uint64_t* const out = warp[instruction.operands[0]].data();
    const std::array in{warp[instruction.operands[k + 1]].data()...};
    const auto compute = [&](int lane) {
      out[lane] = pack(static_cast<Out>(Formula{}(unpack<In>(in[k][lane])...)));
    };
    if (lanes != ~Mask{0}) return for_each_lane(lanes, compute);
#pragma GCC ivdep
    for (int lane = 0; lane < warp_size; ++lane) compute(lane);
  }
  (std::index_sequence_for<In...>{});
}

}  // namespace standin::ptx
