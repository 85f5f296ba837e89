// Lets a test use the stand-in's device memory on streams of its own, as a consumer of DLPack would
// with its kernels. Results are `cudaError_t`s.

#include <cuda_runtime.h>

#include "standin/control.hpp"

extern "C" {

void fail_call(int nth) { standin::fail_call(nth); }

int set_device(int device) { return cudaSetDevice(device); }

int create_stream(cudaStream_t* stream) {
  return cudaStreamCreateWithFlags(stream, cudaStreamNonBlocking);
}

int queue_read(void* host, const void* device, std::size_t bytes, cudaStream_t stream) {
  return cudaMemcpyAsync(host, device, bytes, cudaMemcpyDeviceToHost, stream);
}

int wait_for(cudaStream_t stream) { return cudaStreamSynchronize(stream); }

int destroy_stream(cudaStream_t stream) { return cudaStreamDestroy(stream); }
}
