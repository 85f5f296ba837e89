#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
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
  void arrange(std::vector<std::uint32_t>& indices, std::size_t count) {
    indices.resize(count);
    std::iota(indices.begin(), indices.end(), 0U);
    if (order_ == Order::reversed) std::ranges::reverse(indices);
    if (order_ == Order::random) std::ranges::shuffle(indices, random_);
  }

 private:
  Order order_;
  std::mt19937_64 random_;
};

}  // namespace standin
