#pragma once

#include <atomic>

namespace throng {

/// Where this thread says what its set-up is doing, if another thread shows that. Else null.
inline thread_local std::atomic<const char*>* setup_stage = nullptr;

/// `stage` is a literal, such as "finding routes".
inline void begin_stage(const char* stage) {
  if (setup_stage != nullptr) *setup_stage = stage;
}

}  // namespace throng
