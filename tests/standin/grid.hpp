#pragma once

#include <cuda_runtime.h>

#include <cstdint>
#include <random>
#include <vector>

#include "standin/control.hpp"

namespace standin {

/// Decides who runs first.
class Shuffler {
 public:
  explicit Shuffler(Order order = Order::forward, std::uint64_t seed = 0)
      : order_(order), random_(seed) {}

  /// Sets `indices` to 0 ... `count` - 1, in the chosen order.
  void arrange(std::vector<std::uint32_t>& indices, std::size_t count);

 private:
  Order order_;
  std::mt19937_64 random_;
};

/// Runs every thread of a launch to its end, a block at a time.
void run_grid(const Kernel& kernel, dim3 grid, dim3 block, Shuffler& shuffler);

}  // namespace standin
