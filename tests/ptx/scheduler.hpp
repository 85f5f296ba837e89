#pragma once

#include <cuda_runtime.h>

#include "tests/ptx/counts.hpp"
#include "tests/ptx/program.hpp"
#include "tests/standin/shuffler.hpp"

namespace standin::ptx {

struct Configuration {
  dim3 grid, block;
  std::size_t shared_bytes = 0;
};

/// Executes a launch to its end. Device memory must be open; see `heap::Access`. Throws `Fault`,
/// which names the kernel and the source line.
Cost execute(const Program& program, const Configuration& configuration,
             std::vector<std::byte> parameters, Shuffler& shuffler);

}  // namespace standin::ptx
