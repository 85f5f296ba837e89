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

}  // namespace

SharedBuffer::SharedBuffer(unsigned buffer) {
  // A buffer on another GPU could be registered too, but the driver would copy it to and fro.
  int simulating = 0;
  int drawing = 0;
  unsigned count = 0;
  check(cudaGetDevice(&simulating), "looking for the GPU of");
  check(cudaGLGetDevices(&count, &drawing, 1, cudaGLDeviceListAll), "looking for the GPU of");
  if (count == 0 || drawing != simulating)
    throw Refusal("OpenGL draws on another GPU than the one that CUDA uses");
  cudaGraphicsResource_t resource = nullptr;
  check(cudaGraphicsGLRegisterBuffer(&resource, buffer, cudaGraphicsRegisterFlagsWriteDiscard),
        "registering");
  resource_ = resource;
}

SharedBuffer::~SharedBuffer() {
  succeeds(cudaGraphicsUnregisterResource(static_cast<cudaGraphicsResource_t>(resource_)));
}

void SharedBuffer::write(std::size_t bytes, const std::function<void(void*)>& fill) {
  auto* resource = static_cast<cudaGraphicsResource_t>(resource_);
  check(cudaGraphicsMapResources(1, &resource, nullptr), "mapping");
  try {
    // Mapping orders only this stream after OpenGL's reads, and `fill` has a stream of its own.
    check(cudaStreamSynchronize(nullptr), "waiting for");
    void* memory = nullptr;
    std::size_t mapped = 0;
    check(cudaGraphicsResourceGetMappedPointer(&memory, &mapped, resource), "addressing");
    if (mapped < bytes) throw Refusal("CUDA mapped only a part of an OpenGL buffer");
    fill(memory);
  } catch (...) {
    succeeds(cudaGraphicsUnmapResources(1, &resource, nullptr));
    throw;
  }
  check(cudaGraphicsUnmapResources(1, &resource, nullptr), "unmapping");
}

}  // namespace throng::viewer::gl
