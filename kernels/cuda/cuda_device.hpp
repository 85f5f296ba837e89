#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "kernels/device.hpp"

namespace throng::kernels {

struct CudaProbe {
  bool usable = false;
  std::string note;         ///< The GPU, or what is missing and how to get it.
  int ordinal = 0;          ///< If it is usable.
  bool has_failed = false;  ///< A call of CUDA did, on a machine that may have all that is needed.
};

// Without an ordinal, these take the calling thread's current device. With one that no GPU has,
// they throw `InputError`.

/// Otherwise it never throws for a missing toolkit, driver or GPU.
CudaProbe probe_cuda(std::optional<int> ordinal = {});

/// With `graph`, a step is one launch of a CUDA Graph; without, kernels are launched one by one.
std::unique_ptr<Device> make_cuda_device(bool graph, std::optional<int> ordinal = {});

/// For a program that uses one GPU: makes it the thread's current device, if it can. Switching back
/// to another after each call would open a context on that one too, which takes memory there.
void prefer_gpu(int ordinal);

/// By ordinal, usable or not. Empty without a driver.
std::vector<std::string> list_gpus();

}  // namespace throng::kernels
