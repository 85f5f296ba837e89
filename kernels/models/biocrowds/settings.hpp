#pragma once

// Records only: the reference back end reads them too.

#include "kernels/state/tables.hpp"

namespace throng::kernels::biocrowds {

enum Column : int {
  detour_column,  ///< Seconds spent in going round bare ground.
};

struct Settings {
  static constexpr int key = model_key("biocrowds");

  int gives_way = 0;  ///< 1 if the body makes room for others, and slides past them.
  float marker_range = 1.25F;
  /// In which the motion vector would be walked, or a step if that is longer.
  float stride_time = 0.07F;
  float random = 0;  ///< The most that is added to each coordinate of the motion vector.
};

}  // namespace throng::kernels::biocrowds
