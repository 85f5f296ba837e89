#include "cache/id_set.hpp"

#include <numeric>
#include <utility>

namespace throng::cache {

IdSet::IdSet(Range range) {
  if (range.first < range.end) ranges_.push_back(range);
}

bool IdSet::contains(std::int64_t id) const {
  const auto range = std::ranges::upper_bound(ranges_, id, {}, &Range::end);
  return range != ranges_.end() && range->first <= id;
}

IdSet IdSet::shared_with(const IdSet& other) const {
  IdSet both;
  auto a = ranges_.begin();
  auto b = other.ranges_.begin();
  while (a != ranges_.end() && b != other.ranges_.end()) {
    const Range range{std::max(a->first, b->first), std::min(a->end, b->end)};
    if (range.first < range.end) both.ranges_.push_back(range);
    ++(a->end < b->end ? a : b);
  }
  return both;
}

void IdSet::Builder::add(Range range) {
  if (range.first >= range.end) return;
  pending_.push_back(range);
  // Waiting for as many as there are keeps the cost of sorting in proportion.
  constexpr std::size_t least_batch = 1024;
  if (pending_.size() > set_.ranges_.size() + least_batch) merge_pending();
}

IdSet IdSet::Builder::finish() {
  merge_pending();
  return std::exchange(set_, {});
}

void IdSet::Builder::merge_pending() {
  std::vector<Range>& ranges = set_.ranges_;
  pending_.insert(pending_.end(), ranges.begin(), ranges.end());
  std::ranges::sort(pending_, {}, &Range::first);
  ranges.clear();
  for (const Range range : pending_) {
    if (ranges.empty() || range.first > ranges.back().end) ranges.push_back(range);
    ranges.back().end = std::max(ranges.back().end, range.end);
  }
  pending_.clear();
}

void add_tint(std::vector<Tint>& tints, Colour colour, const IdSet& ids) {
  for (Tint& earlier : tints) {
    if (std::erase_if(earlier.ids, [&](std::int32_t id) { return ids.contains(id); }) > 0)
      earlier.ids.shrink_to_fit();
  }
  std::vector<std::int32_t>& listed = tints.emplace_back(Tint{colour, {}}).ids;
  for (const auto [first, end] : ids.ranges()) {
    listed.resize(listed.size() + static_cast<std::size_t>(end - first));
    std::iota(listed.end() - (end - first), listed.end(), static_cast<std::int32_t>(first));
  }
}

}  // namespace throng::cache
