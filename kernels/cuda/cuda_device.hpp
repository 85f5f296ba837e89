#pragma once

#include <memory>
#include <string>

#include "kernels/device.hpp"

namespace throng::kernels {

struct CudaProbe {
  bool usable = false;
  std::string note;  ///< The GPU, or what is missing and how to get it.
};

/// Never throws for a missing toolkit, driver or GPU.
CudaProbe probe_cuda();

/// With `graph`, a step is one launch of a CUDA Graph; without, kernels are launched one by one.
std::unique_ptr<Device> make_cuda_device(bool graph);

}  // namespace throng::kernels
