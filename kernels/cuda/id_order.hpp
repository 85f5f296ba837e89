#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "kernels/cuda/resources.hpp"
#include "kernels/device.hpp"

namespace throng::kernels::gpu {

/// Thrust's allocator. Its own would call cudaMalloc and cudaFree, which waits, for every sort.
class ScratchPool {
 public:
  using value_type = char;

  explicit ScratchPool(const Stream& stream) : stream_(stream) {}

  char* allocate(std::size_t bytes);
  /// Queued work may still use the memory. Lending it again is safe, as the stream keeps order.
  void deallocate(const char* memory, std::size_t bytes) noexcept;
  [[nodiscard]] std::size_t bytes() const;

 private:
  struct Loan {
    Scratch scratch;
    char* lent = nullptr;
  };

  const Stream& stream_;
  std::vector<Loan> loans_;
};

/// Puts columns in order of id on the device, so that the host receives them ready to use.
class IdOrder {
 public:
  explicit IdOrder(const Stream& stream) : stream_(stream), pool_(stream) {}

  /// See `Device::download_by_id`.
  void download(const std::int32_t* ids, int count, std::span<const ColumnCopy> columns);
  [[nodiscard]] std::size_t bytes() const { return columns_.bytes() + pool_.bytes(); }

 private:
  const Stream& stream_;
  Scratch columns_;
  ScratchPool pool_;
};

}  // namespace throng::kernels::gpu
