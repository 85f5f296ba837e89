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
    typename Lanes::Mask tied = false;
    for (int k = 0; k < size_; ++k) {
      tied = tied || key == key_[k];
    }
    if (any(tied && key < none_)) {
      const Int id = gather(ids, slot);
      insert(slot, key, [&](int k) THRONG_INLINE_LAMBDA {
        return key < key_[k] || (key == key_[k] && key < none_ && id < gather(ids, slot_[k]));
      });
    } else {
      insert(slot, key, [&](int k) THRONG_INLINE_LAMBDA { return key < key_[k]; });
    }
  }

  [[nodiscard]] THRONG_HD int size() const { return size_; }
  [[nodiscard]] THRONG_HD auto has(int k) const { return key_[k] < none_; }
  [[nodiscard]] THRONG_HD Real key(int k) const { return key_[k]; }
  [[nodiscard]] THRONG_HD Int slot(int k) const { return slot_[k]; }

 private:
  template <class ComesBefore>
  THRONG_HD void insert(Int slot, Real key, ComesBefore comes_before) {
    auto here = comes_before(size_ - 1);
    for (int k = size_ - 1; k > 0; --k) {
      const auto earlier = comes_before(k - 1);
      key_[k] = select(earlier, key_[k - 1], select(here, key, key_[k]));
      slot_[k] = select(earlier, slot_[k - 1], select(here, slot, slot_[k]));
      here = earlier;
    }
    key_[0] = select(here, key, key_[0]);
    slot_[0] = select(here, slot, slot_[0]);
  }

  Real key_[Most];
  Int slot_[Most];
  Real none_;
  int size_;
};

}  // namespace throng::kernels
