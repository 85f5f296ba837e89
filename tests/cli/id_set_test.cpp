#include "cache/id_set.hpp"

#include <gtest/gtest.h>

#include <random>

namespace throng::cache {
namespace {

constexpr std::int64_t people = 5000;

/// Also as a flag for each id.
std::pair<IdSet, std::vector<bool>> some_ids(std::mt19937& random) {
  IdSet::Builder ids;
  std::vector<bool> flags(people);
  const auto longest = 1U << random() % 12;
  for (auto count = random() % (8000 / longest); count > 0; --count) {
    const auto first = static_cast<std::int64_t>(random() % people);
    const auto end = std::min(first + static_cast<std::int64_t>(random() % (longest + 1)), people);
    ids.add({first, end});
    std::fill(flags.begin() + first, flags.begin() + end, true);
  }
  return {ids.finish(), flags};
}

TEST(IdMap, AgreesWithAValueForEachId) {
  std::mt19937 random(1);
  IdMap<std::uint64_t> map(people);
  std::vector<std::uint64_t> plain(people);
  for (std::uint64_t round = 1; round < 60; ++round) {
    const auto [some, in_some] = some_ids(random);
    const auto [others, in_others] = some_ids(random);
    map.update(some.shared_with(others), [&](std::uint64_t& value, std::int64_t id) {
      EXPECT_EQ(value, plain[static_cast<std::size_t>(id)]);
      value += std::uint64_t{1} << round;
    });
    for (std::size_t id = 0; id < plain.size(); ++id) {
      if (in_some[id] && in_others[id]) plain[id] += std::uint64_t{1} << round;
      ASSERT_EQ(some.contains(static_cast<std::int64_t>(id)), in_some[id]);
      ASSERT_EQ(map.of(static_cast<std::int64_t>(id)), plain[id]);
    }
  }
}

TEST(IdMap, KeepsOnlyTheValuesThatSomeoneHas) {
  IdMap<int> map(20'000'000);
  for (const IdSet::Range range : {IdSet::Range{0, 20'000'000}, {5, 9}, {7, 7}})
    map.update(IdSet(range), [](int& value, std::int64_t /*id*/) { ++value; });
  EXPECT_EQ(map.values(), (std::vector{1, 2}));
}

TEST(Tints, ALaterOneTakesPeopleFromTheEarlier) {
  std::vector<Tint> tints;
  add_tint(tints, {}, IdSet({2, 6}));
  add_tint(tints, {}, IdSet({3, 5}));
  EXPECT_EQ(tints.at(0).ids, (std::vector{2, 5}));
  EXPECT_EQ(tints.at(1).ids, (std::vector{3, 4}));
}

}  // namespace
}  // namespace throng::cache
