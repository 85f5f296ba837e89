#pragma once

#include <array>
#include <cstdint>

#include "engine/storage.hpp"

namespace throng::engine {

/// How many plans are made at once, and in how much memory. No result depends on it.
struct SearchLayout {
  std::array<kernels::Searchers, 2> searchers;  ///< See `kernels::Minds`. Their words are not set.
  std::int64_t words;                           ///< Of 8 bytes.
};

/// `threads` is `Device::threads_to_fill`. A GPU gets a searcher for each slot, up to that many and
/// within 256 MiB. A CPU gets a few, within 32 MiB.
SearchLayout lay_out_searches(int ways, int slots, int threads);

GrowingTable table_of_searches(int ways, int threads);

}  // namespace throng::engine
