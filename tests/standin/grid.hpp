#pragma once

#include <cuda_runtime.h>

#include "tests/standin/shuffler.hpp"

namespace standin {

/// Runs every thread of a launch to its end, a block at a time.
void run_grid(const Kernel& kernel, dim3 grid, dim3 block, Shuffler& shuffler);

}  // namespace standin
