#pragma once

#include <vector>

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

Markers bake_markers(const scene::Spec& spec, const kernels::GridShape& grid);

}  // namespace throng::bake
