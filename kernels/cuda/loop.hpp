#pragma once

// Loops whose end only the device knows. In a graph, a loop is a WHILE node. Outside one the host
// drives it, which is slower, but shows each launch to a profiler.

#include <cuda_runtime.h>

#include <functional>

namespace throng::kernels::gpu {

bool is_recording(cudaStream_t stream);

/// Waits for the stream, and reads `flag`, which is device memory.
bool is_set(const int* flag, cudaStream_t stream);

/// Queues a kernel that calls `cudaGraphSetConditional`, after 0 or 1 `passes` of a loop's body.
using SetCondition = std::function<void(cudaStream_t, cudaGraphConditionalHandle, int passes)>;

/// `decide` runs before the loop, and after each pass of `body`. Both queue their work on the
/// stream that they are given.
void record_loop(cudaStream_t stream, const SetCondition& decide,
                 const std::function<void(cudaStream_t)>& body);

}  // namespace throng::kernels::gpu
