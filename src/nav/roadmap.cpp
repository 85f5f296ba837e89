#include "nav/roadmap.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <map>
#include <numeric>
#include <queue>
#include <utility>

#include "base/per_worker.hpp"
#include "base/workers.hpp"
#include "nav/field.hpp"

namespace throng::nav {
namespace {

using kernels::Road;
using kernels::unreachable;

/// Hubs are at least this far apart, in metres, and further if the table would be larger than the
/// processor's cache.
constexpr double least_spacing = 6, cached_entries = 4e6;
/// Every node lists the hubs within two spacings and this. Neighbouring hubs then list each other.
constexpr float overlap = 2;
/// About so many hubs are then listed at a node.
constexpr double roads_per_node = 20;

float spacing_for(double area, double goals) {
  const double hubs = std::max(std::sqrt(cached_entries), cached_entries / goals);
  return static_cast<float>(std::max(least_spacing, std::sqrt(area / hubs)));
}

class Builder {
 public:
  Builder(const world::Ground& ground, const Graph& graph, float spacing)
      : ground_(ground), graph_(graph), solver_(graph), spacing_(spacing) {}

  /// Puts a hub within a spacing of every node, in the open where that will do.
  void cover() {
    FieldSolver::Local local(solver_);
    std::vector<char> covered(graph_.size());
    for (const bool open_only : {true, false}) {
      for (std::size_t node = 0; node < graph_.size(); ++node) {
        if (covered[node] == 0 && graph_.usable(node) && (!open_only || graph_.cost[node] <= 1)) {
          add_hub(node);
          for (const Reached& near : local.around(node, spacing_)) {
            covered[static_cast<std::size_t>(near.node)] = 1;
          }
        }
      }
    }
  }

  /// The nearest hub that is a straight walk from `goal`; a new one if there is none.
  int hub_for(Float2 goal) {
    const auto [column, row] = square_of(goal);
    candidates_.clear();
    for (int around = 0; around < 9; ++around) {
      const auto square = squares_.find({column + around % 3 - 1, row + around / 3 - 1});
      for (std::size_t k = 0; square != squares_.end() && k < square->second.size(); ++k) {
        const int hub = square->second[k];
        candidates_.emplace_back(length(place_of(hub) - goal), hub);
      }
    }
    std::sort(candidates_.begin(), candidates_.end());
    const std::size_t node = graph_.node_at(on_ground(goal));
    for (const auto& [distance, hub] : candidates_) {
      if (node_of(hub) == node ||
          (distance <= spacing_ && graph_.usable(node_of(hub)) &&
           ground_.is_straight_walk(place_of(hub), goal, world::Ground::way_fit * graph_.radius))) {
        return hub;
      }
    }
    return add_hub(node);
  }

  [[nodiscard]] std::size_t hub_count() const { return hub_nodes_.size(); }

  /// False if there would be more than `most` roads.
  bool lay_roads(Roadmap& map, double most) const {
    PerWorker<FieldSolver::Local> locals;
    std::vector<std::vector<Reached>> fields(hub_count());
    std::atomic<std::int64_t> roads = 0;
    in_parallel(hub_count(), [&](std::size_t hub) {
      if (static_cast<double>(roads) <= most) {
        fields[hub] =
            locals.own(solver_).around(hub_nodes_[hub], 2 * spacing_ + overlap * graph_.dearest);
        roads += std::ssize(fields[hub]);
      }
    });
    if (static_cast<double>(roads) > most) {
      return false;
    }
    map.first_road.resize(graph_.size() + 1);
    for (const std::vector<Reached>& field : fields) {
      for (const Reached& reached : field) {
        ++map.first_road[static_cast<std::size_t>(reached.node)];
      }
    }
    std::partial_sum(map.first_road.begin(), map.first_road.end(), map.first_road.begin());
    map.roads.resize(static_cast<std::size_t>(roads));
    for (std::size_t hub = hub_count(); hub-- > 0;) {
      for (const Reached& reached : std::exchange(fields[hub], {})) {
        const int road = --map.first_road[static_cast<std::size_t>(reached.node)];
        map.roads[static_cast<std::size_t>(road)] = {static_cast<int>(hub), reached.distance,
                                                     reached.direction.x, reached.direction.y};
      }
    }
    for (const std::size_t node : hub_nodes_) {
      map.hubs.push_back(graph_.place(node));
    }
    return true;
  }

  /// Dijkstra's search over the hubs, from each that has goals.
  void fill_table(Roadmap& map) const {
    using Link = std::pair<float, std::size_t>;
    std::vector<std::vector<Link>> incoming(hub_count());
    for (std::size_t hub = 0; hub < hub_count(); ++hub) {
      const std::size_t node = hub_nodes_[hub];
      for (int k = map.first_road[node]; k < map.first_road[node + 1]; ++k) {
        const Road& road = map.roads[static_cast<std::size_t>(k)];
        incoming[static_cast<std::size_t>(road.hub)].emplace_back(road.distance, hub);
      }
    }
    map.to_go.resize(map.goal_hubs.size() * hub_count(), unreachable);
    in_parallel(map.goal_hubs.size(), [&](std::size_t row) {
      float* const to_go = map.to_go.data() + row * hub_count();
      std::priority_queue<Link, std::vector<Link>, std::greater<>> front;
      const auto offer = [&](std::size_t hub, float distance) {
        if (distance < to_go[hub]) {
          front.emplace(to_go[hub] = distance, hub);
        }
      };
      offer(static_cast<std::size_t>(map.goal_hubs[row]), 0);
      while (!front.empty()) {
        const auto [distance, hub] = front.top();
        front.pop();
        for (std::size_t k = 0; distance == to_go[hub] && k < incoming[hub].size(); ++k) {
          offer(incoming[hub][k].second, distance + incoming[hub][k].first);
        }
      }
    });
  }

 private:
  using Square = std::pair<int, int>;

  [[nodiscard]] Square square_of(Float2 point) const {
    return {static_cast<int>(std::floor(point.x / spacing_)),
            static_cast<int>(std::floor(point.y / spacing_))};
  }
  [[nodiscard]] std::size_t node_of(int hub) const {
    return hub_nodes_[static_cast<std::size_t>(hub)];
  }
  [[nodiscard]] Float2 place_of(int hub) const { return graph_.place(node_of(hub)); }

  int add_hub(std::size_t node) {
    const auto hub = static_cast<int>(hub_count());
    hub_nodes_.push_back(node);
    squares_[square_of(graph_.place(node))].push_back(hub);
    return hub;
  }

  const world::Ground& ground_;
  const Graph& graph_;
  FieldSolver solver_;
  float spacing_;
  std::vector<std::size_t> hub_nodes_;
  std::map<Square, std::vector<int>> squares_;
  std::vector<std::pair<float, int>> candidates_;
};

}  // namespace

kernels::Descent<float> Roadmap::way(std::size_t node, int row) const {
  kernels::Descent<float> best{unreachable, {0, 0}};
  for (int k = first_road[node]; k < first_road[node + 1]; ++k) {
    const Road& road = roads[static_cast<std::size_t>(k)];
    const float total =
        kernels::road_discount * road.distance +
        to_go[static_cast<std::size_t>(row) * hubs.size() + static_cast<std::size_t>(road.hub)];
    if (total < best.distance) {
      best = {total, {road.x, road.y}};
    }
  }
  return best;
}

std::optional<Roadmap> build_roadmap(const world::Ground& ground, const Graph& graph,
                                     std::span<const Float2> goals, RoadmapLimits limits,
                                     std::vector<int>& rows) {
  if (roads_per_node * static_cast<double>(graph.size()) > limits.roads) {
    return std::nullopt;
  }
  const float spacing = spacing_for(ground.region().area(), static_cast<double>(goals.size()));
  Builder builder(ground, graph, spacing);
  builder.cover();
  Roadmap map;
  map.last_stretch = spacing + 1;
  std::vector<int> row_of_hub;
  for (const Float2 goal : goals) {
    const int hub = builder.hub_for(goal);
    row_of_hub.resize(builder.hub_count(), -1);
    int& row = row_of_hub[static_cast<std::size_t>(hub)];
    if (row < 0) {
      row = static_cast<int>(map.goal_hubs.size());
      map.goal_hubs.push_back(hub);
    }
    rows.push_back(row);
    if (static_cast<double>(map.goal_hubs.size() * builder.hub_count()) > limits.table) {
      return std::nullopt;
    }
  }
  if (!builder.lay_roads(map, limits.roads)) {
    return std::nullopt;
  }
  builder.fill_table(map);
  return map;
}

}  // namespace throng::nav
