#include <cuda_runtime.h>
#include <fmt/core.h>

#include "kernels/cuda/check.hpp"
#include "kernels/cuda/cuda_device.hpp"
#include "kernels/cuda/stages.hpp"
#include "throng/error.hpp"

namespace throng::kernels {
namespace {

using gpu::check;

constexpr int oldest_capability = 75;
constexpr int runtime_major = CUDART_VERSION / 1000;

void require_driver() {
  int version = 0;
  check(cudaDriverGetVersion(&version), "asking for the driver's version");
  if (version == 0) {
    throw Error(
        fmt::format("no NVIDIA driver was found; the cuda back end needs an NVIDIA GPU and a "
                    "driver for CUDA {}",
                    runtime_major));
  }
  // A driver runs machine code from any toolkit of its own major version.
  // Loops in graphs came with 12.4.
  constexpr int needed = runtime_major > 12 ? runtime_major * 1000 : 12040;
  if (version < needed) {
    throw Error(fmt::format(
        "the NVIDIA driver is too old: it supports CUDA {}.{}, and this build needs {}.{}; update "
        "the driver, or build with an older CUDA Toolkit",
        version / 1000, version % 1000 / 10, needed / 1000, needed % 1000 / 10));
  }
}

void require_device() {
  int devices = 0;
  const cudaError_t status = cudaGetDeviceCount(&devices);
  if (status == cudaErrorNoDevice || (status == cudaSuccess && devices == 0)) {
    gpu::ignore(status);
    throw Error("the NVIDIA driver finds no GPU; check nvidia-smi and CUDA_VISIBLE_DEVICES");
  }
  check(status, "looking for a GPU");
}

std::string describe_usable_device() {
  int device = 0;
  cudaDeviceProp found{};
  check(cudaGetDevice(&device), "choosing a GPU");
  check(cudaGetDeviceProperties(&found, device), "asking about the GPU");
  const int capability = 10 * found.major + found.minor;
  if (capability < oldest_capability) {
    throw Error(fmt::format(
        "the GPU is too old: {} is sm_{}, and sm_{} (Turing) or later is needed; if there is "
        "another, choose it with CUDA_VISIBLE_DEVICES",
        found.name, capability, oldest_capability));
  }
  gpu::load_kernels();
  return fmt::format("{} (sm_{}, {})", found.name, capability, gpu::in_words(found.totalGlobalMem));
}

}  // namespace

CudaProbe probe_cuda() {
  try {
    require_driver();
    require_device();
    return {true, describe_usable_device()};
  } catch (const Error& missing) {
    return {false, missing.what()};
  }
}

}  // namespace throng::kernels
