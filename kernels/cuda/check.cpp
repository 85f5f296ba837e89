#include "kernels/cuda/check.hpp"

#include <fmt/core.h>

#include "throng/error.hpp"

namespace throng::kernels::gpu {

void check(cudaError_t status, const char* doing, const char* subject) {
  if (status == cudaSuccess) return;
  ignore(status);
  throw Error(fmt::format("CUDA failed while {}{}{}: {} ({})", doing, *subject == '\0' ? "" : " ",
                          subject, cudaGetErrorString(status), cudaGetErrorName(status)));
}

void ignore(cudaError_t status) noexcept {
  // The runtime remembers its last error, and CUB and Thrust would take that for their own.
  if (status != cudaSuccess) cudaGetLastError();
}

std::string in_words(std::size_t bytes) {
  constexpr double kilo = 1024;
  const auto size = static_cast<double>(bytes);
  if (size < kilo) return fmt::format("{} bytes", bytes);
  if (size < kilo * kilo) return fmt::format("{:.1f} kB", size / kilo);
  if (size < kilo * kilo * kilo) return fmt::format("{:.1f} MB", size / (kilo * kilo));
  return fmt::format("{:.1f} GB", size / (kilo * kilo * kilo));
}

}  // namespace throng::kernels::gpu
