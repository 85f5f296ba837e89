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

/// Copies those shared words that have a bit in `words` from slot `from` of `previous` to slot `to`
/// of `agents`. All loads come first: the compiler must take each store for a change of the next
/// word, and a thread would wait for every load in turn.
template <unsigned words>
THRONG_HD void move_words(const Step& step, int from, int to) {
  int values[shared_words] = {};
  THRONG_UNROLL
  for (int word = 0; word < shared_words; ++word) {
    if ((words >> word & 1U) != 0) values[word] = step.previous_buffer.ints(word)[from];
  }
  THRONG_UNROLL
  for (int word = 0; word < shared_words; ++word) {
    if ((words >> word & 1U) != 0) step.buffer.ints(word)[to] = values[word];
  }
}

/// Likewise, the columns after the shared ones.
THRONG_HD void move_extras(const Step& step, int from, int to) {
  for (int word = shared_words; word < step.words; ++word) {
    step.buffer.ints(word)[to] = step.previous_buffer.ints(word)[from];
  }
}

struct MoveAgent {
  static constexpr const char* name = "move_agents";

  THRONG_HD void operator()(const Step& step, int from, int to) const {
    move_words<all_words>(step, from, to);
    move_extras(step, from, to);
  }
};

}  // namespace throng::kernels
