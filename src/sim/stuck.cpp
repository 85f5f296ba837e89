#include "sim/stuck.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <tuple>

// People who have stalled are only queueing if they stand in an unbroken crowd with someone who is
// on the same leg of the same journey, is ahead of them all, and is getting on.

namespace throng::sim {
namespace {

constexpr float stuck_after = 30;  ///< Seconds without progress.
constexpr float together = 1.5F;   ///< Metres between the centres of neighbours in one crowd.

/// Disjoint sets of people, joined wherever two near each other pass a test.
class Clusters {
 public:
  template <class Joins>
  Clusters(const std::vector<Progress>& people, Joins joins) : parent_(people.size()) {
    std::iota(parent_.begin(), parent_.end(), 0);
    using Key = std::tuple<int, float, std::size_t>;  // Row, x, person.
    std::vector<Key> order;
    for (std::size_t k = 0; k < people.size(); ++k) {
      order.emplace_back(std::floor(people[k].position.y / together), people[k].position.x, k);
    }
    std::sort(order.begin(), order.end());
    for (const auto& [row, x, k] : order) {
      for (const int near_row : {row, row + 1}) {
        const Key end{near_row, x + together, 0};
        for (auto other =
                 std::lower_bound(order.begin(), order.end(), Key{near_row, x - together, 0});
             other != order.end() && *other < end; ++other) {
          const Progress& neighbour = people[std::get<2>(*other)];
          if (length(neighbour.position - people[k].position) < together &&
              joins(people[k], neighbour)) {
            const std::size_t joined = root(std::get<2>(*other));
            parent_[joined] = root(k);
          }
        }
      }
    }
  }

  std::size_t root(std::size_t k) {
    while (parent_[k] != k) {
      k = parent_[k] = parent_[parent_[k]];
    }
    return k;
  }

 private:
  std::vector<std::size_t> parent_;
};

bool has_stalled(const Progress& person) {
  return person.leg >= 0 && person.stalled >= stuck_after;
}

/// Falls as someone gets on along their leg; comparable between people on one leg.
float still_to_go(const bake::Routes& routes, const Progress& person) {
  const kernels::Leg& leg = routes.legs[static_cast<std::size_t>(person.leg)];
  if (leg.kind == kernels::Leg::down_field) {
    const auto& [graph, field] = routes.fields[static_cast<std::size_t>(leg.field)];
    return field
        .distance[routes.graphs[static_cast<std::size_t>(graph)].graph.node_at(person.position)];
  }
  if (leg.kind == kernels::Leg::straight_on) {
    return -dot(leg.heading, person.position);
  }
  // Each goes to a spot of their own, so anyone who moves may be making way.
  return has_stalled(person) ? 1 : 0;
}

/// The foremost people of one leg in one crowd.
struct Front {
  float stalled = kernels::unreachable, moving = kernels::unreachable;

  [[nodiscard]] bool is_stuck() const { return stalled <= moving + 0.3F; }
};

StuckGroup group_of(const std::vector<Progress>& members) {
  StuckGroup group;
  for (const Progress& member : members) {
    group.x += member.position.x / static_cast<double>(members.size());
    group.y += member.position.y / static_cast<double>(members.size());
    group.ids.push_back(member.id);
  }
  const kernels::Float2 middle{static_cast<float>(group.x), static_cast<float>(group.y)};
  const Progress& central =
      *std::min_element(members.begin(), members.end(), [&](const Progress& a, const Progress& b) {
        return length(a.position - middle) < length(b.position - middle);
      });
  group.x = central.position.x;
  group.y = central.position.y;
  return group;
}

}  // namespace

std::vector<StuckGroup> find_stuck(const bake::Routes& routes,
                                   const std::vector<Progress>& people) {
  if (std::none_of(people.begin(), people.end(), has_stalled)) {
    return {};
  }
  Clusters crowds(people,
                  [](const Progress& a, const Progress& b) { return a.leg >= 0 && b.leg >= 0; });
  std::map<std::pair<std::size_t, int>, Front> fronts;
  for (std::size_t k = 0; k < people.size(); ++k) {
    if (people[k].leg >= 0) {
      Front& front = fronts[{crowds.root(k), people[k].leg}];
      float& foremost = has_stalled(people[k]) ? front.stalled : front.moving;
      foremost = std::min(foremost, still_to_go(routes, people[k]));
    }
  }
  std::map<std::size_t, std::vector<Progress>> members;
  for (std::size_t k = 0; k < people.size(); ++k) {
    if (has_stalled(people[k]) && fronts[{crowds.root(k), people[k].leg}].is_stuck()) {
      members[crowds.root(k)].push_back(people[k]);
    }
  }
  std::vector<StuckGroup> groups;
  for (const auto& [root, group] : members) {
    groups.push_back(group_of(group));
  }
  std::sort(groups.begin(), groups.end(), [](const StuckGroup& a, const StuckGroup& b) {
    return a.ids.size() != b.ids.size() ? a.ids.size() > b.ids.size() : a.ids[0] < b.ids[0];
  });
  return groups;
}

}  // namespace throng::sim
