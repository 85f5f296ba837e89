#pragma once

// Records, which the reference back end reads too.

#include "kernels/state/model.hpp"

namespace throng::kernels::hidac {

enum Column : int {
  stop_timer_column,  ///< Seconds of a stop still to go; negative while trying again.
};

/// The index of "wide" among the choices of `queue_width`.
inline constexpr double wide_queue = 2;

inline bool keeps_to_queue(const ModelValues& values) {
  return values.contains("queue_width") && values.at("queue_width") != wide_queue;
}

struct Settings {
  static constexpr int key = model_key("hidac");

  /// Weight of the tangents round people who go the same way: it widens queues.
  float overtaking = 1;
  float time_gap = 0.65F;
  float shuffle_speed = 0.3F;  ///< The time gap never slows a person below this, until they touch.
  float press = 0.08F;         ///< How far they press into the body ahead.
  int stops = 1;               ///< 1 if the stopping rule applies.
  int waits = 1;               ///< 1 if the waiting rule applies.
  float right_preference = 1;
};

}  // namespace throng::kernels::hidac
