// Lets a test read the stand-in's device memory, as a consumer of DLPack would with its own
// kernels.

#include <cuda_runtime.h>

extern "C" int copy_from_device(void* host, const void* device, std::size_t bytes) {
  cudaStream_t stream = nullptr;
  return cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking) ||
         cudaMemcpyAsync(host, device, bytes, cudaMemcpyDeviceToHost, stream) ||
         cudaStreamSynchronize(stream) || cudaStreamDestroy(stream);
}
