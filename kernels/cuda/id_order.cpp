#include "kernels/cuda/id_order.hpp"

#include "kernels/cuda/check.hpp"

namespace throng::kernels::gpu {

void IdOrder::download(const std::int32_t* ids, int count, std::span<const ColumnCopy> columns) {
  if (count == 0) return;
  const std::size_t bytes = sizeof(std::int32_t) * static_cast<std::size_t>(count);
  // The sort needs a copy of the ids. After it, each column in turn is gathered into that place.
  auto* const values = static_cast<std::int32_t*>(columns_.reserve(2 * bytes, stream_, sorting));
  std::int32_t* const slots = values + count;
  check(cudaMemcpyAsync(values, ids, bytes, cudaMemcpyDeviceToDevice, stream_.get()), sorting);
  queue_sort(values, slots, count, pool_);
  for (const ColumnCopy& column : columns) {
    queue_gather(values, static_cast<const std::int32_t*>(column.from), slots, count, pool_);
    stream_.copy(column.to, values, bytes, cudaMemcpyDeviceToHost);
  }
}

}  // namespace throng::kernels::gpu
