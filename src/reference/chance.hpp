#pragma once

// The random streams, as docs/architecture.md defines them.

#include <cstdint>

namespace throng::reference {

enum class Stream : std::uint32_t {
  entry = 4,
  gait,
  stop,
  patience,
  parting,
  spot,
  deal = 12,
  fidget_x,
  fidget_y,
  talk = 16,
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
  lane = 29,
  turning,
  kerb,
  claim
};

inline std::uint32_t mixed(std::uint32_t word) {
  word ^= word >> 16U;
  word *= 0x7FEB352DU;
  word ^= word >> 15U;
  word *= 0x846CA68BU;
  return word ^ (word >> 16U);
}

inline std::uint32_t draw_word(std::uint64_t seed, Stream stream, int id, int step) {
  const std::uint32_t key =
      mixed(static_cast<std::uint32_t>(seed) ^ mixed(static_cast<std::uint32_t>(stream)));
  const std::uint32_t high = mixed(static_cast<std::uint32_t>(seed >> 32U) ^ key);
  return mixed(mixed(static_cast<std::uint32_t>(id) ^ key) ^
               mixed(static_cast<std::uint32_t>(step) ^ high));
}

/// In [0, 1).
inline double draw_fraction(std::uint64_t seed, Stream stream, int id, int step) {
  return (draw_word(seed, stream, id, step) >> 8U) / 16777216.0;
}

}  // namespace throng::reference
