// What tests may ask about the objects of nvcc's that a program is linked with.
#pragma once

#include <string>
#include <vector>

#include "tests/ptx/counts.hpp"

namespace standin::ptx {

/// What the launches that have run since the last call cost, by the outermost NVTX range in which
/// they were queued or recorded, in the order in which those first ran. Those in none are under the
/// empty name.
std::vector<std::pair<std::string, Cost>> take_costs();

/// Those that there is PTX for, in rising order.
std::vector<int> registered_architectures();

/// Decodes every kernel for the stand-in's machine, launched or not, and returns their number.
int decode_registered_kernels();

}  // namespace standin::ptx
