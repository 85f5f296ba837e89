#pragma once

// The reference back end: plain, serial, in double precision. It reads the baked records, and
// shares no formula or search code with `kernels/`.

#include "bake/baked.hpp"
#include "kernels/stage.hpp"
#include "reference/state.hpp"

namespace throng::reference {

/// The scene at time 0, with everyone facing along their route.
State initial_state(const bake::Baked& scene);

void run_stage(const bake::Baked& scene, kernels::Stage stage, State& state);

}  // namespace throng::reference
