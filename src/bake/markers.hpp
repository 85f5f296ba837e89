#pragma once

#include <vector>

#include "bake/basics.hpp"
#include "bake/canvas.hpp"
#include "bake/marker_tile.hpp"

namespace throng::bake {

struct TimedStroke {
  int due;  ///< The first step in which it counts.
  scene::Stroke stroke;
};

/// See `kernels::Markers`.
struct Markers {
  MarkerTile tile;
  Canvas canvas;                     ///< As the first step finds it.
  std::vector<TimedStroke> strokes;  ///< Those of later steps, in order.
  int steps_per_deal;
  float longest_range;
};

Markers bake_markers(const scene::MarkerSettings& given,
                     const std::vector<kernels::Profile>& profiles, const kernels::GridShape& grid,
                     const Basics& basics);

}  // namespace throng::bake
