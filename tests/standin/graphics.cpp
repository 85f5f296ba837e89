// A mapped buffer is a fresh allocation of device memory, which unmapping copies to OpenGL and
// frees. Meanwhile OpenGL finds junk in the buffer. Like CUDA, this needs no flags on its storage.
#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <cuda_gl_interop.h>

#include <utility>

#include "tests/standin/fatal.hpp"
#include "tests/standin/heap.hpp"
#include "tests/standin/runtime.hpp"

using standin::call;
using standin::Kind;
using standin::Runtime;
using standin::SharedBuffer;
namespace heap = standin::heap;

namespace {

bool has_context() { return glGetString(GL_VERSION) != nullptr; }

std::size_t size_of(GLuint buffer) {
  if (!has_context() || glIsBuffer(buffer) == GL_FALSE)
    standin::fatal("a registered OpenGL buffer, or its context, has gone");
  GLint64 bytes = 0;
  glGetNamedBufferParameteri64v(buffer, GL_BUFFER_SIZE, &bytes);
  return static_cast<std::size_t>(bytes);
}

void copy_to_opengl(const SharedBuffer& shared) {
  const auto bytes = static_cast<GLsizeiptr>(shared.bytes);
  GLuint source = 0;
  glCreateBuffers(1, &source);
  glNamedBufferStorage(source, bytes, shared.memory, 0);
  glCopyNamedBufferSubData(source, shared.name, 0, 0, bytes);
  glDeleteBuffers(1, &source);
}

}  // namespace

cudaError_t cudaGLGetDevices(unsigned* count, int* devices, unsigned most,
                             cudaGLDeviceList /*list*/) {
  return call("cudaGLGetDevices", [&](Runtime& state) {
    if (!has_context()) return cudaErrorInvalidGraphicsContext;
    if (state.machine.drawing_device < 0) return cudaErrorNotSupported;
    if (most == 0) return cudaErrorInvalidValue;
    *count = 1;
    *devices = state.machine.drawing_device;
    return cudaSuccess;
  });
}

cudaError_t cudaGraphicsGLRegisterBuffer(cudaGraphicsResource_t* resource, unsigned buffer,
                                         unsigned flags) {
  return call("cudaGraphicsGLRegisterBuffer", [&](Runtime& state) {
    if (!has_context()) return cudaErrorInvalidGraphicsContext;
    if (state.machine.drawing_device < 0 || flags != cudaGraphicsRegisterFlagsWriteDiscard)
      return cudaErrorNotSupported;
    if (glIsBuffer(buffer) == GL_FALSE || size_of(buffer) == 0) return cudaErrorInvalidValue;
    *resource = state.shared_buffers.add({buffer, size_of(buffer)});
    return cudaSuccess;
  });
}

cudaError_t cudaGraphicsUnregisterResource(cudaGraphicsResource_t resource) {
  const auto body = [&](Runtime& state) {
    const SharedBuffer* const shared = state.shared_buffers.find(resource);
    if (shared != nullptr &&
        (shared->memory != nullptr || size_of(shared->name) != shared->bytes)) {
      standin::fatal("an OpenGL buffer is unregistered while mapped, or was resized");
    }
    return state.shared_buffers.remove(resource);
  };
  return call("cudaGraphicsUnregisterResource", body, Kind::release);
}

cudaError_t cudaGraphicsMapResources(int count, cudaGraphicsResource_t* resources,
                                     cudaStream_t stream) {
  return call("cudaGraphicsMapResources", [&](Runtime& state) {
    if (count != 1) return cudaErrorNotSupported;
    SharedBuffer* const shared = state.shared_buffers.find(*resources);
    if (shared == nullptr) return cudaErrorInvalidResourceHandle;
    if (shared->memory != nullptr || size_of(shared->name) != shared->bytes)
      return cudaErrorUnknown;
    shared->memory = heap::allocate(shared->bytes);
    state.residence.add(shared->memory, shared->bytes);
    GLubyte junk = 0;
    standin::fill_with_junk(&junk, 1);
    glClearNamedBufferData(shared->name, GL_R8UI, GL_RED_INTEGER, GL_UNSIGNED_BYTE, &junk);
    // The buffer is ready only for what follows in this stream: anything sooner is lost.
    return state.queue(
        stream, {nullptr, [copy = *shared] { standin::fill_with_junk(copy.memory, copy.bytes); }});
  });
}

cudaError_t cudaGraphicsResourceGetMappedPointer(void** pointer, std::size_t* bytes,
                                                 cudaGraphicsResource_t resource) {
  return call("cudaGraphicsResourceGetMappedPointer", [&](Runtime& state) {
    const SharedBuffer* const shared = state.shared_buffers.find(resource);
    if (shared == nullptr) return cudaErrorInvalidResourceHandle;
    if (shared->memory == nullptr) return cudaErrorNotMapped;
    *pointer = shared->memory;
    *bytes = shared->bytes;
    return cudaSuccess;
  });
}

cudaError_t cudaGraphicsUnmapResources(int count, cudaGraphicsResource_t* resources,
                                       cudaStream_t stream) {
  const auto body = [&](Runtime& state) {
    if (count != 1) return cudaErrorNotSupported;
    SharedBuffer* const shared = state.shared_buffers.find(*resources);
    if (shared == nullptr || state.find(stream) == nullptr) return cudaErrorInvalidResourceHandle;
    if (shared->memory == nullptr) return cudaErrorNotMapped;
    // OpenGL waits for this stream alone. Work in others that it does not follow will fault.
    state.queue(stream, {nullptr, [copy = *shared] { copy_to_opengl(copy); }});
    state.find(stream)->drain();
    state.residence.remove(shared->memory);
    heap::release(std::exchange(shared->memory, nullptr));
    return cudaSuccess;
  };
  return call("cudaGraphicsUnmapResources", body, Kind::release);
}
