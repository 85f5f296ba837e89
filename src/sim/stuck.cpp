#include "sim/stuck.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <tuple>

// People who have stalled are only queueing if they stand in an unbroken crowd with someone who is
// going their way, is ahead of all of them on their leg, and is getting on.

namespace throng::sim {
namespace {

constexpr float stuck_after = 30;  ///< Seconds without progress.
constexpr float together = 1.5F;   ///< Metres between the centres of neighbours in one crowd.

/// Disjoint sets of people, joined wherever two stand together.
class Clusters {
 public:
  explicit Clusters(const std::vector<Progress>& people) : parent_(people.size()) {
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
          if (length(neighbour.position - people[k].position) < together) {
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

bool has_stalled(const Progress& person) { return person.stalled >= stuck_after; }

/// Where a leg leads from some place, and a measure that falls along it.
struct Course {
  kernels::Float2 direction;
  float to_go;
};

Course course_of(const bake::Routes& routes, const Progress& person, kernels::Float2 place) {
  const kernels::Leg& leg = routes.legs[static_cast<std::size_t>(person.leg)];
  if (leg.kind == kernels::Leg::down_field) {
    const auto& [graph, field] = routes.fields[static_cast<std::size_t>(leg.field)];
    const std::size_t node = routes.graphs[static_cast<std::size_t>(graph)].graph.node_at(place);
    return {{field.direction_x[node], field.direction_y[node]}, field.distance[node]};
  }
  if (leg.kind == kernels::Leg::own_spot) {
    const kernels::Float2 way = routes.spots[static_cast<std::size_t>(person.id)] - place;
    return {unit_or(way, way), length(way)};
  }
  if (leg.kind == kernels::Leg::by_roadmap) {
    const auto& [graph, map] = routes.roadmaps[static_cast<std::size_t>(leg.field)];
    const std::size_t node = routes.graphs[static_cast<std::size_t>(graph)].graph.node_at(place);
    const auto way = map.way(node, routes.goal_rows[static_cast<std::size_t>(person.id)]);
    return {way.towards, way.distance};
  }
  if (leg.kind == kernels::Leg::circling) {
    const kernels::Float2 way =
        unit_or(left_of(person.position - leg.centre) * leg.circle, leg.heading);
    return {way, -dot(way, place - leg.centre)};
  }
  return {leg.heading, -dot(leg.heading, place)};
}

/// Whether one of `movers` is ahead of `person`, and goes their way.
bool is_queueing(const bake::Routes& routes, const Progress& person,
                 const std::vector<Progress>& movers) {
  const float to_go = course_of(routes, person, person.position).to_go;
  return std::any_of(movers.begin(), movers.end(), [&](const Progress& mover) {
    const Course there = course_of(routes, person, mover.position);
    return there.to_go < to_go - 0.3F &&
           dot(there.direction, course_of(routes, mover, mover.position).direction) > 0.5F;
  });
}

struct Crowd {
  std::vector<Progress> stalled, movers;
};

/// The stalled of one crowd, but for those on legs whose foremost is queueing.
std::vector<Progress> stuck_in(const bake::Routes& routes, const Crowd& crowd) {
  const auto to_go = [&](const Progress* person) {
    return course_of(routes, *person, person->position).to_go;
  };
  std::map<int, const Progress*> foremost;
  for (const Progress& person : crowd.stalled) {
    const Progress*& known = foremost.try_emplace(person.leg, &person).first->second;
    known = to_go(&person) < to_go(known) ? &person : known;
  }
  std::erase_if(foremost,
                [&](const auto& leg) { return is_queueing(routes, *leg.second, crowd.movers); });
  std::vector<Progress> stuck = crowd.stalled;
  std::erase_if(stuck, [&](const Progress& person) { return !foremost.contains(person.leg); });
  return stuck;
}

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

std::vector<StuckGroup> find_stuck(const bake::Routes& routes, std::vector<Progress> people) {
  std::erase_if(people, [](const Progress& person) { return person.leg < 0; });  // The settled.
  if (std::none_of(people.begin(), people.end(), has_stalled)) {
    return {};
  }
  Clusters clusters(people);
  std::map<std::size_t, Crowd> crowds;
  for (std::size_t k = 0; k < people.size(); ++k) {
    Crowd& crowd = crowds[clusters.root(k)];
    (has_stalled(people[k]) ? crowd.stalled : crowd.movers).push_back(people[k]);
  }
  std::vector<StuckGroup> groups;
  for (const auto& [root, crowd] : crowds) {
    if (const std::vector<Progress> stuck = stuck_in(routes, crowd); !stuck.empty()) {
      groups.push_back(group_of(stuck));
    }
  }
  std::sort(groups.begin(), groups.end(), [](const StuckGroup& a, const StuckGroup& b) {
    return a.ids.size() != b.ids.size() ? a.ids.size() > b.ids.size() : a.ids[0] < b.ids[0];
  });
  return groups;
}

}  // namespace throng::sim
