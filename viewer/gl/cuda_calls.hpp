#pragma once

// For the files of the viewer that call the CUDA runtime.

#include <cuda_runtime.h>

namespace throng::viewer::gl {

/// The runtime remembers its last error, and the simulation's libraries would take that for theirs.
inline bool succeeds(cudaError_t status) {
  if (status != cudaSuccess) cudaGetLastError();
  return status == cudaSuccess;
}

/// Makes a GPU the current device while it lives, as the simulation does in each of its calls.
class OnDevice {
 public:
  explicit OnDevice(int device) : status_(cudaGetDevice(&earlier_)) {
    if (succeeds(status_) && earlier_ != device) {
      status_ = cudaSetDevice(device);
      has_switched_ = succeeds(status_);
    }
  }
  OnDevice(const OnDevice&) = delete;
  OnDevice& operator=(const OnDevice&) = delete;
  ~OnDevice() {
    if (has_switched_) succeeds(cudaSetDevice(earlier_));
  }

  [[nodiscard]] cudaError_t status() const { return status_; }

 private:
  int earlier_ = 0;
  cudaError_t status_;
  bool has_switched_ = false;
};

}  // namespace throng::viewer::gl
