#pragma once

#include <numeric>
#include <vector>

namespace throng::world {

/// Disjoint sets of the numbers below a size.
class Sets {
 public:
  explicit Sets(std::size_t size) : parent_(size) { std::iota(parent_.begin(), parent_.end(), 0); }

  std::size_t root(std::size_t item) {
    while (parent_[item] != item) {
      item = parent_[item] = parent_[parent_[item]];
    }
    return item;
  }
  /// The root of `into` stays one.
  void join(std::size_t item, std::size_t into) {
    const std::size_t from = root(item);
    parent_[from] = root(into);
  }

 private:
  std::vector<std::size_t> parent_;
};

}  // namespace throng::world
