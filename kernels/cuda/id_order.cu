#include <thrust/execution_policy.h>
#include <thrust/gather.h>
#include <thrust/sequence.h>
#include <thrust/sort.h>
#include <thrust/system_error.h>

#include <string>

#include "kernels/cuda/check.hpp"
#include "kernels/cuda/id_order.hpp"
#include "throng/error.hpp"

namespace throng::kernels::gpu {
namespace {
constexpr const char* purpose = "sorting a frame by id";
}

char* ScratchPool::allocate(std::size_t bytes) {
  std::size_t free = 0;
  while (free < loans_.size() && loans_[free].lent != nullptr) ++free;
  Loan& loan = free < loans_.size() ? loans_[free] : loans_.emplace_back();
  loan.lent = static_cast<char*>(loan.scratch.reserve(bytes, stream_, purpose));
  return loan.lent;
}

void ScratchPool::deallocate(const char* memory, std::size_t /*bytes*/) noexcept {
  for (Loan& loan : loans_) {
    if (loan.lent == memory) loan.lent = nullptr;
  }
}

std::size_t ScratchPool::bytes() const {
  std::size_t total = 0;
  for (const Loan& loan : loans_) total += loan.scratch.bytes();
  return total;
}

void IdOrder::download(const std::int32_t* ids, int count, std::span<const ColumnCopy> columns) {
  if (count == 0) return;
  const std::size_t bytes = sizeof(std::int32_t) * static_cast<std::size_t>(count);
  // The sort needs a copy of the ids. After it, each column in turn is gathered into that place.
  auto* const values = static_cast<std::int32_t*>(columns_.reserve(2 * bytes, stream_, purpose));
  std::int32_t* const slots = values + count;
  check(cudaMemcpyAsync(values, ids, bytes, cudaMemcpyDeviceToDevice, stream_.get()), purpose);
  try {
    const auto policy = thrust::cuda::par_nosync(pool_).on(stream_.get());
    thrust::sequence(policy, slots, slots + count);
    thrust::sort_by_key(policy, values, values + count, slots);
    for (const ColumnCopy& column : columns) {
      thrust::gather(policy, slots, slots + count, static_cast<const std::int32_t*>(column.from),
                     values);
      stream_.copy(column.to, values, bytes, cudaMemcpyDeviceToHost);
    }
  } catch (const thrust::system_error& failure) {
    throw Error(std::string("CUDA failed while ") + purpose + ": " + failure.what());
  }
}

}  // namespace throng::kernels::gpu
