#pragma once

// Binning is a counting sort from `previous` into `agents`, which fills `grid.start` and drops
// those who are gone. Each launcher sorts in its own way, with these two pieces. The order within a
// cell is free: no result depends on it.

#include "kernels/space/grid.hpp"

namespace throng::kernels {

inline constexpr int no_cell = -1;

/// For slots of `previous` below `counters->filled`: the agent's cell, or `no_cell`.
template <class Lanes>
THRONG_HD typename Lanes::Int cell_key(const Step& step, const Lanes& lanes) {
  return select(lanes.load(step.previous.leg) == gone, no_cell,
                cell_of(step.grid.shape, site_of(step.previous, lanes)));
}

/// Copies slot `from` of `previous` to slot `to` of `agents`.
THRONG_HD void move_agent(const Step& step, int from, int to) {
  const auto move = [&](int word) THRONG_INLINE_LAMBDA {
    step.buffer.ints(word)[to] = step.previous_buffer.ints(word)[from];
  };
  // A loop of known length is unrolled.
  for (int word = 0; word < shared_words; ++word) move(word);
  for (int word = shared_words; word < step.words; ++word) move(word);
}

}  // namespace throng::kernels
