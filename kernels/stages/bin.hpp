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
                cell_of(step.grid.shape, load(lanes, step.previous.position)));
}

/// Copies slot `from` of `previous` to slot `to` of `agents`.
THRONG_HD void move_agent(const Step& step, int from, int to) {
  for (int column = 0; column < Agents::columns; ++column) {
    step.buffer.ints(column)[to] = step.previous_buffer.ints(column)[from];
  }
}

}  // namespace throng::kernels
