#pragma once

#include <thrust/execution_policy.h>

#include <algorithm>
#include <memory>
#include <tuple>
#include <utility>
#include <vector>

namespace thrust {

/// As the real one does, it hands its scratch memory back while its work is still queued.
template <class Allocator, class Key, class Value>
void sort_by_key(const standin::ThrustPolicy<Allocator>& policy, Key* first, Key* last,
                 Value* values) {
  static_assert(sizeof(typename Allocator::value_type) == 1);
  const auto count = last - first;
  const std::size_t bytes = 1024 + static_cast<std::size_t>(count) * (sizeof(Key) + sizeof(Value));
  const auto hand_back = [&](auto* memory) { policy.allocator->deallocate(memory, bytes); };
  const std::unique_ptr<typename Allocator::value_type, decltype(hand_back)> scratch(
      policy.allocator->allocate(bytes), hand_back);

  policy.run("thrust::sort_by_key",
             {standin::range_of(first, count), standin::range_of(values, count)},
             {scratch.get(), bytes}, [=] {
               std::vector<std::pair<Key, Value>> pairs;
               // Backwards, because the order of equal keys is not promised.
               for (auto i = count; i-- > 0;) pairs.emplace_back(first[i], values[i]);
               std::ranges::stable_sort(pairs, {}, &std::pair<Key, Value>::first);
               for (auto i = count; i-- > 0;) std::tie(first[i], values[i]) = pairs[i];
             });
}

}  // namespace thrust
