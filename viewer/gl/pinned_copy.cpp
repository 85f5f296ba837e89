// Compiled twice, as shared_buffer.cpp is.
#include "viewer/gl/pinned_copy.hpp"

#include <fmt/core.h>

#include <utility>

#include "viewer/gl/cuda_calls.hpp"

namespace throng::viewer::gl {
namespace {

void require(cudaError_t status, const char* doing) {
  if (succeeds(status)) return;
  throw Error(fmt::format("CUDA failed while {} the people to be drawn: {} ({})", doing,
                          cudaGetErrorString(status), cudaGetErrorName(status)));
}

}  // namespace

const void* PinnedCopy::take(std::size_t bytes, const SharedBuffer::Fill& fill) {
  const OnDevice current(device_);
  require(current.status(), "switching to the GPU of");
  if (bytes > capacity_ || bytes < capacity_ / 4) {
    release();
    constexpr std::size_t grain = 256;
    const std::size_t roomy = (bytes + bytes / 8 + grain - 1) / grain * grain;
    require(cudaMalloc(&on_device_, roomy), "allocating device memory for");
    require(cudaHostAlloc(&on_host_, roomy, cudaHostAllocDefault), "allocating pinned memory for");
    capacity_ = roomy;
  }
  fill(on_device_, nullptr);
  require(cudaMemcpyAsync(on_host_, on_device_, bytes, cudaMemcpyDeviceToHost, nullptr), "copying");
  require(cudaStreamSynchronize(nullptr), "waiting for");
  return on_host_;
}

void PinnedCopy::release() {
  capacity_ = 0;
  if (on_device_ == nullptr) return;
  const OnDevice current(device_);
  succeeds(cudaStreamSynchronize(nullptr));  // A `take` that failed may have left work queued.
  succeeds(cudaFree(std::exchange(on_device_, nullptr)));
  if (on_host_ != nullptr) succeeds(cudaFreeHost(std::exchange(on_host_, nullptr)));
}

}  // namespace throng::viewer::gl
