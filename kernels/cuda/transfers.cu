#include "kernels/cuda/launch.cuh"
#include "kernels/cuda/transfers.hpp"
#include "kernels/instances.hpp"

namespace throng::kernels::gpu {
namespace {

__global__ void fill_instances(const Step __grid_constant__ step, Instance* instances, int* ids) {
  if (element() < step.binned()) write_instance(step, element(), instances, ids);
}

__global__ void fill_rows(int* table, int words, const int* rows, int count, const int* values) {
  if (element() < count * words) {
    const std::ptrdiff_t row = rows[element() / words];
    table[row * words + element() % words] = values[element()];
  }
}

}  // namespace

void queue_instances(const Step& step, Instance* instances, int* ids, cudaStream_t stream) {
  const auto entries = static_cast<std::size_t>(ids == nullptr ? step.people : step.rows);
  if (entries == 0) return;
  check(cudaMemsetAsync(instances, 0, entries * sizeof(Instance), stream),
        "clearing the instances");
  if (ids != nullptr) {
    check(cudaMemsetAsync(ids, 0xFF, entries * sizeof(int), stream), "clearing the ids");
  }
  launch("fill_instances", fill_instances, step.slots, stream, step, instances, ids);
}

void queue_rows(int* table, int words, const int* rows, int count, const int* values,
                cudaStream_t stream) {
  launch("fill_rows", fill_rows, count * words, stream, table, words, rows, count, values);
}

}  // namespace throng::kernels::gpu
