#pragma once

// The reference back end: plain, serial, in double precision. It reads the baked records, and
// shares no formula, constant or search with `kernels/`, so a mistake there is not repeated here.

#include "kernels/state/stage.hpp"
#include "reference/setting.hpp"

namespace throng::reference {

/// The scene at time 0, with everyone facing along their route.
State initial_state(const Setting& setting);

void run_stage(const Setting& setting, kernels::Stage stage, State& state);

}  // namespace throng::reference
