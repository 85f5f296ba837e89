#include <cuda_runtime.h>
#include <fmt/core.h>

#include "kernels/cuda/check.hpp"
#include "kernels/cuda/cuda_device.hpp"
#include "kernels/cuda/resources.hpp"
#include "kernels/cuda/stages.hpp"
#include "throng/error.hpp"

namespace throng::kernels {
namespace {

using gpu::check;

constexpr int oldest_capability = 75;
constexpr int runtime_major = CUDART_VERSION / 1000;

/// The machine has no GPU that CUDA could use, as opposed to a call that failed.
class NoGpu : public Error {
 public:
  using Error::Error;
};

void require_driver() {
  int version = 0;
  check(cudaDriverGetVersion(&version), "asking for the driver's version");
  if (version == 0) {
    throw NoGpu(
        fmt::format("no NVIDIA driver was found; the cuda back end needs an NVIDIA GPU and a "
                    "driver for CUDA {}",
                    runtime_major));
  }
  // A driver runs machine code from any toolkit of its own major version.
  // Loops in graphs came with 12.4.
  constexpr int needed = runtime_major > 12 ? runtime_major * 1000 : 12040;
  if (version < needed) {
    throw NoGpu(fmt::format(
        "the NVIDIA driver is too old: it supports CUDA {}.{}, and this build needs {}.{}; update "
        "the driver, or build with an older CUDA Toolkit",
        version / 1000, version % 1000 / 10, needed / 1000, needed % 1000 / 10));
  }
}

int count_gpus() {
  require_driver();
  int devices = 0;
  const cudaError_t status = cudaGetDeviceCount(&devices);
  if (status == cudaErrorNoDevice || (status == cudaSuccess && devices == 0)) {
    gpu::ignore(status);
    throw NoGpu("the NVIDIA driver finds no GPU; check nvidia-smi and CUDA_VISIBLE_DEVICES");
  }
  check(status, "looking for a GPU");
  return devices;
}

cudaDeviceProp properties_of(int ordinal) {
  cudaDeviceProp found{};
  check(cudaGetDeviceProperties(&found, ordinal), "asking about the GPU");
  return found;
}

int capability_of(const cudaDeviceProp& found) { return 10 * found.major + found.minor; }

std::string describe(const cudaDeviceProp& found) {
  return fmt::format("{} (sm_{}, {})", found.name, capability_of(found),
                     gpu::in_words(found.totalGlobalMem));
}

void require_ordinal(int ordinal, int gpus) {
  if (ordinal >= 0 && ordinal < gpus) return;
  std::string all;
  for (int other = 0; other < gpus; ++other) {
    all += fmt::format("{}{} is {}", other > 0 ? ", " : "", other, describe(properties_of(other)));
  }
  throw InputError(fmt::format("there is no GPU {}: {}", ordinal, all));
}

CudaProbe try_gpu(int ordinal, int gpus) {
  const cudaDeviceProp found = properties_of(ordinal);
  if (capability_of(found) < oldest_capability) {
    return {false, fmt::format("the GPU is too old: {} is sm_{}, and sm_{} (Turing) or later is "
                               "needed; if there is another, choose it with --device",
                               found.name, capability_of(found), oldest_capability)};
  }
  const gpu::CurrentDevice current(ordinal);
  gpu::load_kernels();
  return {true, describe(found) + (gpus > 1 ? fmt::format(", GPU {}", ordinal) : ""), ordinal};
}

}  // namespace

CudaProbe probe_cuda(std::optional<int> ordinal) {
  try {
    const int gpus = count_gpus();
    if (!ordinal) check(cudaGetDevice(&ordinal.emplace()), "choosing a GPU");
    require_ordinal(*ordinal, gpus);
    return try_gpu(*ordinal, gpus);
  } catch (const InputError&) {
    throw;
  } catch (const NoGpu& missing) {
    if (ordinal) throw InputError(fmt::format("there is no GPU {}: {}", *ordinal, missing.what()));
    return {false, missing.what()};
  } catch (const Error& failure) {
    return {false, failure.what(), 0, true};
  }
}

void prefer_gpu(int ordinal) {
  gpu::ignore(cudaSetDevice(ordinal));
  probe_cuda(ordinal);
}

std::vector<std::string> list_gpus() {
  try {
    std::vector<std::string> gpus;
    for (int ordinal = 0, count = count_gpus(); ordinal < count; ++ordinal) {
      gpus.push_back(describe(properties_of(ordinal)));
    }
    return gpus;
  } catch (const Error&) {
    return {};
  }
}

}  // namespace throng::kernels
