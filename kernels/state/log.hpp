#pragma once

// What a run counts and notes for its caller. No step reads it.

#include "kernels/state/tables.hpp"
#include "throng/event.hpp"

namespace throng::kernels {

struct LogEntry {
  int step;
  Event::Kind kind;
  int id, subject;
};

/// The host empties it often enough that it never fills. Its order is that of threads.
struct Log {
  LogEntry* entries;  ///< Null unless events are wanted.
  int* count;
};

/// Everyone's headway is noted about once in this many steps: a power of two.
inline constexpr int headway_period = 128;

/// How near someone has been to the end of their leg; see features/headway/watch.hpp. Everyone has
/// one, so it is small: distances are in quarter metres and wrap round, and only their differences
/// count.
struct Headway {
  static constexpr std::uint8_t none = 0, longest_idle = 255;

  std::uint16_t best = 0;     ///< The least that has been left on this leg.
  std::uint16_t worst = 0;    ///< The most since then.
  std::uint16_t mark = 0;     ///< The least since that.
  std::uint8_t watch = none;  ///< Or `watch_of` the leg.
  std::uint8_t idle = 0;      ///< Periods since they last got on.

  THRONG_HD static std::uint8_t watch_of(int leg) {
    return static_cast<std::uint8_t>(leg % 255 + 1);
  }
};

struct Measures {
  int line_count;
  const Segment* lines;
  int* crossings;  ///< For each line: to its left, then to its right.
  Log log;
  Headway* headways;  ///< By row.
};

THRONG_HD void note(const Log& log, const LogEntry& entry) {
  if (log.entries != nullptr) {
    log.entries[atomic_add(log.count, 1)] = entry;
  }
}

}  // namespace throng::kernels
