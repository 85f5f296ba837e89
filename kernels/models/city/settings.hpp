#pragma once

// Records only: the reference back end reads them too.

#include "kernels/state/tables.hpp"

namespace throng::kernels::city {

enum Column : int {
  pause_column,    ///< Seconds of a wait still to go; negative while too restless for another.
  squeeze_column,  ///< Seconds for which they may still share a tile.
};

struct Settings {
  static constexpr int key = model_key("city");

  int streams = 0;  ///< 1 if the person heeds the direction field.
};

}  // namespace throng::kernels::city
