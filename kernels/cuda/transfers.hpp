// The kernels that take people to and from the device between steps.
#pragma once

#include <cuda_runtime.h>

#include "kernels/frame_shape.hpp"
#include "kernels/state/step.hpp"
#include "throng/frame.hpp"

namespace throng::kernels::gpu {

/// See `Device::write_instances` and `write_rows`.
void queue_instances(const Step& step, Instance* by_id, cudaStream_t stream);
void queue_rows(const Step& step, Instance* by_row, int* ids, cudaStream_t stream);

/// Writes the `words` of a `PackedFrame`.
void queue_frame(const Step& step, FrameShape shape, const AttributeColumn* attributes, int* words,
                 cudaStream_t stream);

/// See `Device::upload_rows`. All is device memory.
void queue_scatter(int* table, int words, const int* rows, int count, const int* values,
                   cudaStream_t stream);

}  // namespace throng::kernels::gpu
