#include <cub/device/device_scan.cuh>

#include "kernels/cuda/check.hpp"
#include "kernels/cuda/scan.hpp"

namespace throng::kernels::gpu {

std::size_t scan_bytes(int count) {
  std::size_t bytes = 0;
  const int* const values = nullptr;
  int* const sums = nullptr;
  check(cub::DeviceScan::ExclusiveSum(nullptr, bytes, values, sums, count), "sizing a scan");
  return bytes;
}

void queue_exclusive_sum(const int* values, int* sums, int count, ScanSpace space,
                         cudaStream_t stream) {
  check(cub::DeviceScan::ExclusiveSum(space.memory, space.bytes, values, sums, count, stream),
        "launching a scan");
}

}  // namespace throng::kernels::gpu
