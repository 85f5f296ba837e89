#pragma once

// The memory of an A* search. A way is opened at most once, so all that is kept of those that have
// been closed is a bit, and a search of a large world needs little more than its open list.

#include <cstddef>
#include <cstdint>

#include "base/limits.hpp"
#include "kernels/state/mind_tables.hpp"

namespace throng::kernels::minds {

static_assert(limits::ways <= 1 << 16);

/// A route as far as some way, in one word. Of two to the same way, the better has the lower word.
struct Route {
  static constexpr std::int64_t way_bits = 0xFFFF;

  std::int64_t word = INT64_MAX;  ///< There is no such route.

  /// `total` is its cost and the estimate of what is left, and `first` the way that it starts with.
  THRONG_HD static Route of(int total, int first, int way) {
    return {std::int64_t{total} << 32 | std::int64_t{first} << 16 | way};
  }

  [[nodiscard]] THRONG_HD bool exists() const { return word != INT64_MAX; }
  [[nodiscard]] THRONG_HD int total() const { return static_cast<int>(word >> 32); }
  [[nodiscard]] THRONG_HD int first() const { return static_cast<int>(word >> 16 & way_bits); }
  [[nodiscard]] THRONG_HD int way() const { return static_cast<int>(word & way_bits); }
};

class Frontier {
 public:
  /// Empty, in the memory of that searcher.
  THRONG_HD Frontier(const Searchers& all, int searcher, int ways)
      : stride_(all.abreast),
        marks_(all.words + (searcher - searcher % all.abreast) * all.words_each(ways) +
               searcher % all.abreast),
        open_(marks_ + Searchers::words_of_marks(ways) * stride_),
        room_(all.room) {
    for (std::int64_t* word = marks_; word != open_; word += stride_) {
      *word = 0;
    }
  }

  [[nodiscard]] THRONG_HD bool is_empty() const { return size_ == 0; }
  /// Whether a route has been lost for want of room.
  [[nodiscard]] THRONG_HD bool has_overflowed() const { return has_overflowed_; }

  /// Opens each of the ways from `begin` to `end` that is new with `route_to(way)`, if that exists.
  /// Those that are open already keep the better route.
  template <class RouteTo>
  THRONG_HD void offer(int begin, int end, RouteTo route_to) {
    int to_revise = 0;
    const int were_open = size_;
    for (int way = begin; way < end; ++way) {
      std::int64_t& marks = marks_[(way >> 6) * stride_];
      if (const std::int64_t mark = std::int64_t{1} << (way & 63); (marks & mark) != 0) {
        to_revise = were_open;
      } else if (const Route route = route_to(way); route.exists()) {
        if (size_ == room_) {
          has_overflowed_ = true;
          return;
        }
        marks |= mark;
        open_[size_++ * stride_] = route.word;
      }
    }
    for (int at = 0; at < to_revise; ++at) {
      if (const Route known{open_[at * stride_]}; known.way() >= begin && known.way() < end) {
        if (const Route route = route_to(known.way()); route.word < known.word) {
          open_[at * stride_] = route.word;
        }
      }
    }
  }

  /// Closes the way with the least total, and of those the one with the lowest first way.
  THRONG_HD Route take_best() {
    std::int64_t least = INT64_MAX;
    int best = 0;
    for (int at = 0; at < size_; ++at) {
      const std::int64_t key = open_[at * stride_] & ~Route::way_bits;
      best = key < least ? at : best;
      least = key < least ? key : least;
    }
    const Route route{open_[best * stride_]};
    open_[best * stride_] = open_[--size_ * stride_];
    return route;
  }

 private:
  std::ptrdiff_t stride_;
  std::int64_t* marks_;  ///< A bit for each way that has been opened.
  std::int64_t* open_;
  int room_, size_ = 0;
  bool has_overflowed_ = false;
};

}  // namespace throng::kernels::minds
