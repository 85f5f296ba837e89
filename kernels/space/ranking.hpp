#pragma once

#include "kernels/maths/vec2.hpp"

namespace throng::kernels {

/// The neighbours with the lowest keys, by key and then by id, so that the order in which they are
/// offered does not matter. Only keys below `none` count; the places left over hold that key, and
/// the person's own slot. Unless it is `Shortened`, its loops unroll and it fits in registers.
template <class Lanes, int Most, bool Shortened = false>
class Ranking {
 public:
  using Real = typename Lanes::Real;
  using Int = typename Lanes::Int;

  THRONG_HD Ranking(Int own, Real none, int places = Most) : none_(none), size_(places) {
    for (int k = 0; k < size(); ++k) {
      key_[k] = none;
      slot_[k] = own;
    }
  }

  THRONG_HD void offer(const int* ids, Int slot, Real key) {
    typename Lanes::Mask tied = false;
    for (int k = 0; k < size(); ++k) {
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

  [[nodiscard]] THRONG_HD int size() const { return Shortened ? size_ : Most; }
  [[nodiscard]] THRONG_HD auto has(int k) const { return key_[k] < none_; }
  [[nodiscard]] THRONG_HD Real key(int k) const { return key_[k]; }
  [[nodiscard]] THRONG_HD Real last_key() const { return key_[size() - 1]; }
  [[nodiscard]] THRONG_HD Int slot(int k) const { return slot_[k]; }

 private:
  template <class ComesBefore>
  THRONG_HD void insert(Int slot, Real key, ComesBefore comes_before) {
    auto here = comes_before(size() - 1);
    for (int k = size() - 1; k > 0; --k) {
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

/// The same for one lane, in memory that it is lent: an insertion sort, which moves only the
/// entries that it must. The places left over are never touched.
class RankedList {
 public:
  /// Both arrays have `size` words. Slots are kept as the bits of floats.
  THRONG_HD RankedList(float* keys, float* slots, float none, int size)
      : keys_(keys), slots_(slots), none_(none), size_(size) {}

  THRONG_HD void offer(const int* ids, int slot, float key) {
    offer(slot, key, [&](int other) THRONG_INLINE_LAMBDA { return ids[slot] < ids[other]; });
  }

  /// `wins_tie(other)` says whether it comes before a slot with an equal key.
  template <class WinsTie>
  THRONG_HD void offer(int slot, float key, WinsTie wins_tie) {
    if (!(key < none_)) {
      return;
    }
    int at = count_;
    for (; at > 0; --at) {
      const float before = keys_[at - 1];
      if (before < key || (before == key && !wins_tie(bits_of(slots_[at - 1])))) {
        break;
      }
      if (at < size_) {
        keys_[at] = before;
        slots_[at] = slots_[at - 1];
      }
    }
    if (at < size_) {
      keys_[at] = key;
      slots_[at] = from_bits(slot);
    }
    count_ = min(count_ + 1, size_);
  }

  /// How many it holds.
  [[nodiscard]] THRONG_HD int size() const { return count_; }
  [[nodiscard]] THRONG_HD bool has(int k) const { return k < count_; }
  [[nodiscard]] THRONG_HD float last_key() const {
    return count_ < size_ ? none_ : keys_[size_ - 1];
  }
  [[nodiscard]] THRONG_HD int slot(int k) const { return bits_of(slots_[k]); }

 private:
  float *keys_, *slots_;
  float none_;
  int size_, count_ = 0;
};

}  // namespace throng::kernels
