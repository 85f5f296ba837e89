// Compiled twice, as the cuda back end is: against the runtime and against its stand-in.
#include "viewer/gl/shared_buffer.hpp"

#include <cuda_gl_interop.h>
#include <cuda_runtime.h>
#include <fmt/core.h>

namespace throng::viewer::gl {
namespace {

/// The runtime remembers its last error, and the simulation's libraries would take that for theirs.
bool succeeds(cudaError_t status) {
  if (status != cudaSuccess) cudaGetLastError();
  return status == cudaSuccess;
}

void check(cudaError_t status, const char* doing) {
  if (succeeds(status)) return;
  throw SharedBuffer::Refusal(fmt::format("CUDA failed while {} an OpenGL buffer: {} ({})", doing,
                                          cudaGetErrorString(status), cudaGetErrorName(status)));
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

  void require() const { check(status_, "switching to the GPU of"); }

 private:
  int earlier_ = 0;
  cudaError_t status_;
  bool has_switched_ = false;
};

}  // namespace

SharedBuffer::SharedBuffer(unsigned buffer, int device) : device_(device) {
  const OnDevice current(device_);
  current.require();
  // A buffer on another GPU could be registered too, but the driver would copy it to and fro.
  int drawing = 0;
  unsigned count = 0;
  check(cudaGLGetDevices(&count, &drawing, 1, cudaGLDeviceListAll), "looking for the GPU of");
  if (count == 0 || drawing != device_)
    throw Refusal("OpenGL draws on another GPU than the one that CUDA uses");
  cudaGraphicsResource_t resource = nullptr;
  check(cudaGraphicsGLRegisterBuffer(&resource, buffer, cudaGraphicsRegisterFlagsWriteDiscard),
        "registering");
  resource_ = resource;
}

SharedBuffer::~SharedBuffer() {
  const OnDevice current(device_);
  succeeds(cudaGraphicsUnregisterResource(static_cast<cudaGraphicsResource_t>(resource_)));
}

void SharedBuffer::write(std::size_t bytes, const Fill& fill) {
  const OnDevice current(device_);
  current.require();
  auto* resource = static_cast<cudaGraphicsResource_t>(resource_);
  // The default stream follows OpenGL's reads from here, and OpenGL follows it once unmapped.
  check(cudaGraphicsMapResources(1, &resource, nullptr), "mapping");
  try {
    void* memory = nullptr;
    std::size_t mapped = 0;
    check(cudaGraphicsResourceGetMappedPointer(&memory, &mapped, resource), "addressing");
    if (mapped < bytes) throw Refusal("CUDA mapped only a part of an OpenGL buffer");
    fill(memory, nullptr);
  } catch (...) {
    succeeds(cudaGraphicsUnmapResources(1, &resource, nullptr));
    throw;
  }
  check(cudaGraphicsUnmapResources(1, &resource, nullptr), "unmapping");
}

}  // namespace throng::viewer::gl
