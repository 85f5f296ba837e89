#include "kernels/cuda/launch.cuh"
#include "kernels/cuda/transfers.hpp"
#include "kernels/frames.hpp"

namespace throng::kernels::gpu {
namespace {

__global__ void fill_instances(const Step __grid_constant__ step, Instance* by_id) {
  if (element() < step.binned()) write_instance(step, element(), by_id);
}

__global__ void fill_rows(const Step __grid_constant__ step, Instance* by_row, int* ids) {
  if (element() < step.binned()) write_row(step, element(), by_row, ids);
}

__global__ void pack_frame(const Step __grid_constant__ step, const AttributeColumn* attributes,
                           PackedFrame frame) {
  frame.pack({step, attributes}, element());
}

__global__ void scatter_rows(int* table, int words, const int* rows, int count, const int* values) {
  if (element() < count * words) {
    const std::ptrdiff_t row = rows[element() / words];
    table[row * words + element() % words] = values[element()];
  }
}

template <class T>
void queue_fill(T* entries, int count, int byte, cudaStream_t stream) {
  if (count == 0) return;
  check(cudaMemsetAsync(entries, byte, static_cast<std::size_t>(count) * sizeof(T), stream),
        "clearing the instances");
}

}  // namespace

void queue_instances(const Step& step, Instance* by_id, cudaStream_t stream) {
  queue_fill(by_id, step.people, 0, stream);
  launch("fill_instances", fill_instances, step.slots, stream, step, by_id);
}

void queue_rows(const Step& step, Instance* by_row, int* ids, cudaStream_t stream) {
  queue_fill(by_row, step.rows, 0, stream);
  queue_fill(ids, step.rows, 0xFF, stream);
  launch("fill_rows", fill_rows, step.slots, stream, step, by_row, ids);
}

void queue_frame(const Step& step, FrameShape shape, const AttributeColumn* attributes, int* words,
                 cudaStream_t stream) {
  launch("pack_frame", pack_frame, max(shape.slots, shape.switches), stream, step, attributes,
         PackedFrame{shape, words});
}

void queue_scatter(int* table, int words, const int* rows, int count, const int* values,
                   cudaStream_t stream) {
  launch("scatter_rows", scatter_rows, count * words, stream, table, words, rows, count, values);
}

}  // namespace throng::kernels::gpu
