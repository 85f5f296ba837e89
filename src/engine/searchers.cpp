#include "engine/searchers.hpp"

#include <algorithm>

namespace throng::engine {
namespace {

using kernels::Searchers;

constexpr std::int64_t words_in_a_mebibyte = (1 << 20) / sizeof(std::int64_t);
constexpr std::int64_t most_on_a_gpu = 256 * words_in_a_mebibyte;
constexpr std::int64_t most_on_a_cpu = 32 * words_in_a_mebibyte;
/// Each of a CPU's searchers is a task, which is worth starting for this many people.
constexpr int people_for_a_task = 3200;
constexpr int warp = 32;
/// The open list is the rim of what has been searched, so few searches need more than this.
constexpr int usual_room = 192;

/// As many of `wanted` as fit in `words`, in whole groups, and at least one.
Searchers fit(Searchers wanted, int ways, std::int64_t words) {
  const auto count =
      static_cast<int>(std::clamp<std::int64_t>(words / wanted.words_each(ways), 1, wanted.count));
  const int abreast = std::min(wanted.abreast, count);
  return {count - count % abreast, wanted.room, abreast, nullptr};
}

std::int64_t words_of(const Searchers& searchers, int ways) {
  return searchers.count * searchers.words_each(ways);
}

}  // namespace

SearchLayout lay_out_searches(int ways, int slots, int threads) {
  if (threads == 0) {
    const Searchers few =
        fit({slots / people_for_a_task + 1, ways, 1, nullptr}, ways, most_on_a_cpu);
    return {{few, {}}, words_of(few, ways)};
  }
  const int wanted = std::min((slots / warp + 1) * warp, threads);
  const Searchers many =
      fit({wanted, std::min(ways, usual_room), warp, nullptr}, ways, most_on_a_gpu);
  const Searchers roomy = many.room < ways
                              ? fit({wanted, ways, warp, nullptr}, ways, words_of(many, ways))
                              : Searchers{};
  return {{many, roomy}, std::max(words_of(many, ways), words_of(roomy, ways))};
}

GrowingTable table_of_searches(int ways, int threads) {
  const auto bind = [=](kernels::Step& step, int* memory) {
    const SearchLayout layout = lay_out_searches(ways, step.slots, threads);
    std::ranges::copy(layout.searchers, step.minds.searchers);
    for (Searchers& searchers : step.minds.searchers) {
      searchers.words = reinterpret_cast<std::int64_t*>(memory);
    }
  };
  GrowingTable table{"searches", &Capacity::slots, sizeof(std::int64_t) / sizeof(int), bind};
  table.entries_for = [=](int slots) {
    return static_cast<int>(lay_out_searches(ways, slots, threads).words);
  };
  return table;
}

}  // namespace throng::engine
