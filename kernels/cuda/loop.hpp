#pragma once

// A loop that the device ends by itself: a WHILE node of the graph that a stream is recording.

#include <cuda_runtime.h>

#include <functional>

namespace throng::kernels::gpu {

/// `decide` queues a kernel that calls `cudaGraphSetConditional`. It runs before the loop, and
/// after each pass of `body`. Both queue their work on the stream that they are given.
void record_loop(cudaStream_t stream,
                 const std::function<void(cudaStream_t, cudaGraphConditionalHandle)>& decide,
                 const std::function<void(cudaStream_t)>& body);

}  // namespace throng::kernels::gpu
