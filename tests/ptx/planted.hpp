#pragma once

namespace standin::ptx {

/// Kernels with one fault each, and the sound ones beside them.
enum class Planted {
  atomic_sum,
  plain_sum,
  reversal,
  reversal_without_barrier,
  copy,
  copy_one_on,
  copy_one_back,
  shared_overrun,
  unwritten_shared,
  unwritten_local
};

inline constexpr int planted_threads = 64;

/// Launches one on the legacy stream. `from` and `to` have an entry for each thread.
void launch_planted(Planted which, const int* from, int* to);

}  // namespace standin::ptx
