#pragma once

// Ids as ranges. A long run has millions of them, so nothing here takes memory for each.

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "throng/set.hpp"

namespace throng::cache {

class IdSet {
 public:
  struct Range {
    std::int64_t first, end;  ///< `end` is one past the last.
  };
  class Builder;

  IdSet() = default;
  explicit IdSet(Range range);

  /// They rise, and none is empty or touches another.
  [[nodiscard]] const std::vector<Range>& ranges() const { return ranges_; }
  [[nodiscard]] bool empty() const { return ranges_.empty(); }
  [[nodiscard]] bool contains(std::int64_t id) const;
  [[nodiscard]] IdSet shared_with(const IdSet& other) const;

 private:
  std::vector<Range> ranges_;
};

/// Takes ids in any order, and any number of times.
class IdSet::Builder {
 public:
  void add(Range range);
  void add(std::int64_t id) {
    if (!set_.contains(id)) add({id, id + 1});
  }
  [[nodiscard]] IdSet finish();

 private:
  void merge_pending();

  IdSet set_;
  std::vector<Range> pending_;
};

/// A value for each id, which starts as `Value{}`.
template <class Value>
class IdMap {
 public:
  /// For the ids from 0 to `people - 1`.
  explicit IdMap(std::int64_t people) : people_(people), runs_(people > 0), values_(people > 0) {}

  [[nodiscard]] const Value& of(std::int64_t id) const {
    return values_[std::prev(std::ranges::upper_bound(runs_, id, {}, &Run::first))->value];
  }
  /// Each is someone's.
  [[nodiscard]] const std::vector<Value>& values() const { return values_; }

  /// Calls `change(value, id)` once for all those of `ids` who share a value, with the lowest.
  template <class Change>
  void update(const IdSet& ids, Change change) {
    constexpr std::uint32_t none = ~0U;
    // For each old value, the new one of those outside `ids`, and of those within.
    std::vector<std::array<std::uint32_t, 2>> heirs(values_.size(), {none, none});
    std::vector<Run> runs;
    std::vector<Value> values;
    auto run = runs_.begin();
    auto range = ids.ranges().begin();
    for (std::int64_t id = 0; id < people_;) {
      const bool is_within = range != ids.ranges().end() && range->first <= id;
      std::uint32_t& heir = heirs[run->value][is_within];
      if (heir == none) {
        heir = static_cast<std::uint32_t>(values.size());
        values.push_back(values_[run->value]);
        if (is_within) change(values.back(), id);
      }
      runs.push_back({static_cast<std::int32_t>(id), heir});
      const std::int64_t run_end = run + 1 != runs_.end() ? run[1].first : people_;
      id = range == ids.ranges().end() ? run_end
                                       : std::min(run_end, is_within ? range->end : range->first);
      if (id == run_end) ++run;
      if (is_within && id == range->end) ++range;
    }
    runs_ = std::move(runs);
    values_ = std::move(values);
  }

 private:
  /// The ids from `first` to the next run's have `values_[value]`.
  struct Run {
    std::int32_t first = 0;
    std::uint32_t value = 0;
  };

  std::int64_t people_;
  std::vector<Run> runs_;
  std::vector<Value> values_;
};

/// Its ids rise, and are taken out of the earlier tints, so that nobody is listed twice.
void add_tint(std::vector<Tint>& tints, Colour colour, const IdSet& ids);

}  // namespace throng::cache
