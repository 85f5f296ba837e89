#pragma once

// Records only: the reference back end reads them too.

#include "kernels/state/tables.hpp"

namespace throng::kernels::orca {

inline constexpr int most_neighbours = 16;

struct Settings {
  static constexpr int key = model_key("orca");

  int neighbours = 10;
  float range = 2;                         ///< Metres.
  float horizon = 2, wall_horizon = 0.5F;  ///< Seconds.
};

}  // namespace throng::kernels::orca
