// Compiled twice, as the cuda back end is: against the runtime and against its stand-in.
#include "viewer/gl/shared_buffer.hpp"

#include <cuda_gl_interop.h>
#include <cuda_runtime.h>
#include <fmt/core.h>

#include "kernels/cuda/resources.hpp"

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

using kernels::gpu::CurrentDevice;

CurrentDevice switch_to(int device) {
  try {
    return CurrentDevice(device);
  } catch (const Error& error) {
    throw SharedBuffer::Refusal(error.what());
  }
}

}  // namespace

SharedBuffer::SharedBuffer(unsigned buffer, int device) : device_(device) {
  const CurrentDevice current = switch_to(device_);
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
  const CurrentDevice current(device_, std::nothrow);
  succeeds(cudaGraphicsUnregisterResource(static_cast<cudaGraphicsResource_t>(resource_)));
}

void SharedBuffer::write(std::size_t bytes, const Fill& fill) {
  const CurrentDevice current = switch_to(device_);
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
