#pragma once

#include <array>
#include <functional>
#include <vector>

#include "bake/baked.hpp"
#include "kernels/device.hpp"

namespace throng::engine {

/// The numbers below `count`, in order of cell. Binning on the CPU is quick only for people who are
/// nearly in that order.
std::vector<int> rows_by_cell(const kernels::GridShape& grid, int count,
                              const std::function<kernels::Float2(int)>& place_of);

/// `step` for both turns, with new agent buffers. The starters are in `previous` of the first.
std::array<kernels::Step, 2> with_crowd(const kernels::Step& step, const bake::Baked& scene,
                                        kernels::Device& device);

}  // namespace throng::engine
