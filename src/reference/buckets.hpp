#pragma once

#include <cmath>
#include <cstddef>
#include <map>
#include <vector>

#include "reference/vec.hpp"

namespace throng::reference {

/// Items filed by the squares of the plane that their boxes touch.
class Buckets {
 public:
  void add(std::size_t item, Vec low, Vec high) {
    for_each_square(low, high, [&](Square square) { items_[square].push_back(item); });
  }

  /// Every item whose box comes within `range` of `point`, once each, and some others.
  [[nodiscard]] std::vector<std::size_t> near(Vec point, double range) const {
    std::vector<std::size_t> found;
    for_each_square(point - Vec{range, range}, point + Vec{range, range}, [&](Square square) {
      if (const auto bucket = items_.find(square); bucket != items_.end()) {
        found.insert(found.end(), bucket->second.begin(), bucket->second.end());
      }
    });
    std::sort(found.begin(), found.end());
    found.erase(std::unique(found.begin(), found.end()), found.end());
    return found;
  }

 private:
  using Square = std::pair<int, int>;

  template <class Visit>
  static void for_each_square(Vec low, Vec high, Visit visit) {
    const auto index = [](double value) { return static_cast<int>(std::floor(value / 2)); };
    for (int column = index(low.x); column <= index(high.x); ++column) {
      for (int row = index(low.y); row <= index(high.y); ++row) {
        visit(Square{column, row});
      }
    }
  }

  std::map<Square, std::vector<std::size_t>> items_;
};

}  // namespace throng::reference
