#pragma once

// Records only: the reference back end reads them too.

#include "kernels/state/tables.hpp"

namespace throng::kernels::aggregate {

struct Settings {
  static constexpr int key = model_key("aggregate");

  int separates = 0;  ///< 1 if the person is parted from those who come too near.
};

}  // namespace throng::kernels::aggregate
