// All use of Thrust. It is slow to compile, so it includes nothing of the step.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "kernels/cuda/resources.hpp"

namespace throng::kernels::gpu {

inline constexpr const char* sorting = "sorting people by id";

/// Thrust's allocator. Its own would call cudaMalloc and cudaFree, which waits, for every sort.
class ScratchPool {
 public:
  using value_type = char;

  explicit ScratchPool(const Stream& stream) : stream_(stream) {}

  char* allocate(std::size_t bytes);
  /// Queued work may still use the memory. Lending it again is safe, as the stream keeps order.
  void deallocate(const char* memory, std::size_t bytes) noexcept;
  [[nodiscard]] std::size_t bytes() const;
  [[nodiscard]] cudaStream_t stream() const { return stream_.get(); }

 private:
  struct Loan {
    Scratch scratch;
    char* lent = nullptr;
  };

  const Stream& stream_;
  std::vector<Loan> loans_;
};

/// Sorts `keys`, and writes to `order` where each came from. Queued on the pool's stream.
void queue_sort(std::int32_t* keys, std::int32_t* order, int count, ScratchPool& pool);

/// `to[i] = from[order[i]]`. Queued on the pool's stream.
void queue_gather(std::int32_t* to, const std::int32_t* from, const std::int32_t* order, int count,
                  ScratchPool& pool);

}  // namespace throng::kernels::gpu
