// Sharing OpenGL's buffers, for the host compiler. The buffers are real, and need a current
// context.
#pragma once

#include <cuda_runtime.h>

using cudaGraphicsResource_t = struct cudaGraphicsResource*;

enum cudaGLDeviceList { cudaGLDeviceListAll = 1 };
enum cudaGraphicsRegisterFlags { cudaGraphicsRegisterFlagsWriteDiscard = 2 };

cudaError_t cudaGLGetDevices(unsigned* count, int* devices, unsigned most, cudaGLDeviceList list);
cudaError_t cudaGraphicsGLRegisterBuffer(cudaGraphicsResource_t* resource, unsigned buffer,
                                         unsigned flags);
cudaError_t cudaGraphicsUnregisterResource(cudaGraphicsResource_t resource);
/// Only one resource at a time is supported.
cudaError_t cudaGraphicsMapResources(int count, cudaGraphicsResource_t* resources,
                                     cudaStream_t stream = nullptr);
cudaError_t cudaGraphicsUnmapResources(int count, cudaGraphicsResource_t* resources,
                                       cudaStream_t stream = nullptr);
cudaError_t cudaGraphicsResourceGetMappedPointer(void** pointer, std::size_t* bytes,
                                                 cudaGraphicsResource_t resource);
