#pragma once

#include "bake/baked.hpp"
#include "kernels/state/step.hpp"

namespace throng::engine {

/// Sets what depends on how large and how fast people are. `speed` is one that they can be given
/// besides their own.
void allow_for_speed(const bake::Baked& scene, float speed, kernels::Step& step);

}  // namespace throng::engine
