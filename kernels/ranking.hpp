#pragma once

#include "kernels/maths/vec2.hpp"

namespace throng::kernels {

/// The neighbours with the lowest keys, by key and then by id, so that the order in which they are
/// offered does not matter. Only keys below `none` count; the places left over hold that key, and
/// the person's own slot.
template <class Lanes, int Most>
class Ranking {
 public:
  using Real = typename Lanes::Real;
  using Int = typename Lanes::Int;

  THRONG_HD Ranking(Int own, Real none, int size = Most) : none_(none), size_(size) {
    for (int k = 0; k < size_; ++k) {
      key_[k] = none;
      slot_[k] = own;
    }
  }

  THRONG_HD void offer(const int* ids, Int slot, Real key) {
    for (int k = 0; k < size_; ++k) {
      auto before = key < key_[k];
      if (const auto tie = both(key == key_[k], key < none_); any(tie)) {
        before = before || (tie && gather(ids, slot) < gather(ids, slot_[k]));
      }
      swap_where(before, key, key_[k]);
      swap_where(before, slot, slot_[k]);
    }
  }

  [[nodiscard]] THRONG_HD int size() const { return size_; }
  [[nodiscard]] THRONG_HD auto has(int k) const { return key_[k] < none_; }
  [[nodiscard]] THRONG_HD Real key(int k) const { return key_[k]; }
  [[nodiscard]] THRONG_HD Int slot(int k) const { return slot_[k]; }

 private:
  Real key_[Most];
  Int slot_[Most];
  Real none_;
  int size_;
};

}  // namespace throng::kernels
