#pragma once

// Counter-based random numbers: a draw is a hash of seed, purpose, id and step, so it depends on
// nothing else that happens in the scene.

#include <cstdint>

#include "kernels/maths/scalar.hpp"

namespace throng::kernels {

/// Each purpose has a stream of its own. The values are part of every stored result.
enum class Purpose {
  place = 1,
  speed,
  pusher,
  entry,
  gait,
  stop,
  patience,
  parting,
  spot,
  destination,
  marker,
  deal,
  fidget_x,
  fidget_y,
  personality,
  talk,
  fall,
  rise,
  down,
  after,
  branch,
  whim,
  wander_x,
  wander_y,
  service,
  liking,
  seat,
  group,
  lane,
  turning,
  kerb,
  claim
};

/// A bijection of 32-bit words in which every input bit reaches every output bit.
template <class Int>
THRONG_HD Int scramble(Int word) {
  word = wrapping_multiply(word ^ shift_right<16>(word), 0x7FEB352D);
  word = wrapping_multiply(word ^ shift_right<15>(word), static_cast<int>(0x846CA68BU));
  return word ^ shift_right<16>(word);
}

template <class Int>
THRONG_HD Int random_bits(std::uint64_t seed, Purpose purpose, Int id, int step) {
  const int stream = scramble(static_cast<int>(seed) ^ scramble(static_cast<int>(purpose)));
  const int moment = scramble(step ^ scramble(static_cast<int>(seed >> 32U) ^ stream));
  return scramble(scramble(id ^ stream) ^ moment);
}

/// Uniform in [0, 1), in steps of 2^-24.
template <class Int>
THRONG_HD auto random_unit(std::uint64_t seed, Purpose purpose, Int id, int step) {
  return to_real(shift_right<8>(random_bits(seed, purpose, id, step))) * 0x1p-24F;
}

}  // namespace throng::kernels
