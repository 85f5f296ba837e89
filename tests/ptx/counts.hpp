#pragma once

#include <cstdint>

namespace standin::ptx {

inline constexpr int sector_bytes = 32;

/// Of sectors of global memory. An atomic both reads and writes.
struct Traffic {
  /// Each sector once for each warp instruction that touches it: what the first cache is asked for.
  std::int64_t requested = 0;
  /// Each sector once for each launch that touches it: what memory must move if the caches keep
  /// everything within a launch, and nothing from one to the next. So what a launch has written
  /// costs it nothing to read.
  std::int64_t distinct = 0;

  Traffic& operator+=(const Traffic& more) {
    requested += more.requested;
    distinct += more.distinct;
    return *this;
  }
};

struct Cost {
  std::int64_t launches = 0;
  std::int64_t warp_instructions = 0;
  std::int64_t active_lanes = 0;  ///< Summed over those instructions.
  Traffic read, written;
  std::int64_t atomics = 0;      ///< One for each lane.
  std::int64_t local_bytes = 0;  ///< Read and written, summed over the lanes.

  Cost& operator+=(const Cost& more) {
    launches += more.launches;
    warp_instructions += more.warp_instructions;
    active_lanes += more.active_lanes;
    read += more.read;
    written += more.written;
    atomics += more.atomics;
    local_bytes += more.local_bytes;
    return *this;
  }

  [[nodiscard]] std::int64_t distinct_bytes() const {
    return sector_bytes * (read.distinct + written.distinct);
  }
};

}  // namespace standin::ptx
