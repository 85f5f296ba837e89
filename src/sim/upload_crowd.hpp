#pragma once

#include <array>

#include "bake/baked.hpp"
#include "kernels/device.hpp"

namespace throng::sim {

/// `step` for both turns, with new agent buffers. The starters are in `previous` of the first.
std::array<kernels::Step, 2> with_crowd(const kernels::Step& step, const bake::Baked& scene,
                                        kernels::Device& device);

}  // namespace throng::sim
