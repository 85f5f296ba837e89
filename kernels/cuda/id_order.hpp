#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "kernels/cuda/resources.hpp"
#include "kernels/cuda/sort.hpp"
#include "kernels/device.hpp"

namespace throng::kernels::gpu {

/// Puts columns in order of id on the device, for hashes and checkpoints.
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
