#include <thrust/execution_policy.h>
#include <thrust/gather.h>
#include <thrust/sequence.h>
#include <thrust/sort.h>
#include <thrust/system_error.h>

#include <string>

#include "kernels/cuda/sort.hpp"
#include "throng/error.hpp"

namespace throng::kernels::gpu {
namespace {

template <class Algorithms>
void with_thrust(ScratchPool& pool, const Algorithms& algorithms) {
  try {
    algorithms(thrust::cuda::par_nosync(pool).on(pool.stream()));
  } catch (const thrust::system_error& failure) {
    throw Error(std::string("CUDA failed while ") + sorting + ": " + failure.what());
  }
}

}  // namespace

char* ScratchPool::allocate(std::size_t bytes) {
  std::size_t free = 0;
  while (free < loans_.size() && loans_[free].lent != nullptr) ++free;
  Loan& loan = free < loans_.size() ? loans_[free] : loans_.emplace_back();
  loan.lent = static_cast<char*>(loan.scratch.reserve(bytes, stream_, sorting));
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

void queue_sort(std::int32_t* keys, std::int32_t* order, int count, ScratchPool& pool) {
  with_thrust(pool, [&](const auto& policy) {
    thrust::sequence(policy, order, order + count);
    thrust::sort_by_key(policy, keys, keys + count, order);
  });
}

void queue_gather(std::int32_t* to, const std::int32_t* from, const std::int32_t* order, int count,
                  ScratchPool& pool) {
  with_thrust(pool,
              [&](const auto& policy) { thrust::gather(policy, order, order + count, from, to); });
}

}  // namespace throng::kernels::gpu
