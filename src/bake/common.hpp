#pragma once

#include <algorithm>
#include <cmath>

#include "kernels/state/mind_tables.hpp"
#include "kernels/state/switch_tables.hpp"
#include "scene/mind_spec.hpp"

namespace throng::bake {

template <class Container>
auto& at(Container& items, int index) {
  return items[static_cast<std::size_t>(index)];
}

template <class Container>
int size_of(const Container& items) {
  return static_cast<int>(items.size());
}

inline int words_for(int bits) {
  return (bits + kernels::bits_per_word - 1) / kernels::bits_per_word;
}

/// The first step that starts at or after `time`, allowing for decimal fractions that floats miss.
inline int step_at(double time, double time_step) {
  return static_cast<int>(std::min(std::ceil(time / time_step - 1e-6), 2e9));
}

/// As `step_at`, for a length of time that may be endless.
inline int steps_in(double seconds, double time_step) {
  return std::min(step_at(seconds, time_step), kernels::never);
}

inline kernels::Span span_of(const scene::Spread& seconds, double time_step) {
  return {steps_in(seconds.low, time_step), steps_in(seconds.high, time_step)};
}

}  // namespace throng::bake
