// Compiled twice, as the cuda back end is: against the runtime and against its stand-in.
#include "viewer/gl/shared_buffer.hpp"

#include <cuda_gl_interop.h>
#include <cuda_runtime.h>
#include <fmt/core.h>

#include "viewer/gl/cuda_calls.hpp"

namespace throng::viewer::gl {
namespace {

void check(cudaError_t status, const char* doing) {
  if (succeeds(status)) return;
  throw SharedBuffer::Refusal(fmt::format("CUDA failed while {} an OpenGL buffer: {} ({})", doing,
                                          cudaGetErrorString(status), cudaGetErrorName(status)));
}

}  // namespace

SharedBuffer::SharedBuffer(unsigned buffer, int device) : device_(device) {
  const OnDevice current(device_);
  check(current.status(), "switching to the GPU of");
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
  check(current.status(), "switching to the GPU of");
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
