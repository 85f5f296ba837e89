#pragma once

#include <vector>

#include "kernels/state/mover_tables.hpp"
#include "scene/spec.hpp"

namespace throng::bake {

/// See `kernels::Movers`.
struct Movers {
  Movers(const std::vector<scene::Mover>& all, double time_step);

  /// Whether a body at `place` would overlap a mover at time 0.
  [[nodiscard]] bool cover_at_start(kernels::Float2 place, float radius) const;

  std::vector<kernels::Mover> movers;
  std::vector<kernels::Keyframe> keys;
  std::vector<kernels::Segment> edges;
};

}  // namespace throng::bake
