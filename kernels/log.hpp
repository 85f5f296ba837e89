#pragma once

// What a run counts and notes for its caller. No step reads it.

#include "kernels/tables.hpp"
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
  int count;
};

struct Measures {
  int line_count;
  const Segment* lines;
  int* crossings;  ///< For each line: to its left, then to its right.
  Log* log;
};

THRONG_HD void note(Log* log, const LogEntry& entry) {
  if (log != nullptr && log->entries != nullptr) {
    log->entries[atomic_add(&log->count, 1)] = entry;
  }
}

}  // namespace throng::kernels
