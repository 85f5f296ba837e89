#include "nav/field.hpp"

#include <cstdint>
#include <functional>
#include <numeric>
#include <queue>

namespace throng::nav {

using kernels::links_per_node;

/// On a larger graph, the news of a jam is too stale for routes that do not lead downhill.
constexpr std::size_t most_nodes_for_level_links = 40'000;

FieldSolver::FieldSolver(const Graph& graph) : graph_(graph), first_incoming_(graph.size() + 1) {
  const auto for_each_link = [&](auto visit) {
    for (std::size_t node = 0; node < graph.size(); ++node) {
      for (int k = 0; k < links_per_node; ++k) {
        if (graph.link(node, k) != node) {
          visit(graph.link(node, k), static_cast<int>(node) * links_per_node + k);
        }
      }
    }
  };
  for_each_link([&](std::size_t target, int /*entry*/) { ++first_incoming_[target]; });
  std::partial_sum(first_incoming_.begin(), first_incoming_.end(), first_incoming_.begin());
  incoming_.resize(static_cast<std::size_t>(first_incoming_.back()));
  for_each_link([&](std::size_t target, int entry) {
    incoming_[static_cast<std::size_t>(--first_incoming_[target])] = entry;
  });
}

class FieldSolver::March {
 public:
  explicit March(const FieldSolver& solver)
      : solver_(solver),
        graph_(solver.graph_),
        field_{std::vector<int>(graph_.size()),
               std::vector<float>(graph_.size(), kernels::unreachable),
               std::vector<float>(graph_.size()), std::vector<float>(graph_.size())},
        fixed_(graph_.size()) {}

  Field run(const Approach& approach) && {
    for (const std::size_t node : approach.in_view) {
      field_.flags[node] = kernels::in_view;
    }
    for (const Seed& seed : approach.seeds) {
      field_.flags[seed.node] = kernels::in_view | kernels::at_hand;
      offer(seed.node, {length(seed.to_goal), seed.to_goal});
    }
    while (!front_.empty()) {
      const std::size_t node = front_.top() & 0xFFFFFFFFU;
      front_.pop();
      if (fixed_[node] == 0) {
        fix(node);
      }
    }
    if (graph_.size() <= most_nodes_for_level_links) {
      mark_level_links();
    }
    return std::move(field_);
  }

  std::vector<Reached> around(std::size_t goal, float range) {
    offer(goal, {0, {0, 0}});
    return spread(range);
  }

  std::vector<Reached> within(const std::vector<Seed>& seeds, const std::vector<int>& cells,
                              int cell) {
    cells_ = &cells;
    cell_ = cell;
    for (const Seed& seed : seeds) {
      field_.flags[seed.node] = kernels::at_hand;
      offer(seed.node, {length(seed.to_goal), {0, 0}});
    }
    std::vector<Reached> reached = spread(kernels::unreachable);
    std::erase_if(reached,
                  [&](const Reached& one) { return !is_open(static_cast<std::size_t>(one.node)); });
    cells_ = nullptr;
    return reached;
  }

 private:
  [[nodiscard]] bool is_open(std::size_t node) const {
    return cells_ == nullptr || (*cells_)[node] == cell_;
  }

  void mark_level_links() {
    constexpr float steepest = 0.5F;
    for (std::size_t node = 0; node < graph_.bend.size(); ++node) {
      int& flags = field_.flags[node];
      const bool is_open =
          graph_.bend[node] > 0 && fixed_[node] != 0 && (flags & kernels::at_hand) == 0;
      for (int k = 0; k < links_per_node && is_open; ++k) {
        const std::size_t other = graph_.link(node, k);
        const float run = length(graph_.place(other) - graph_.place(node));
        if ((flags & 1 << k) == 0 &&
            field_.distance[other] - field_.distance[node] < steepest * run) {
          flags |= 1 << (kernels::level_shift + k);
        }
      }
    }
  }

  /// Leaves all as it was, for the next call.
  std::vector<Reached> spread(float range) {
    std::vector<Reached> reached;
    std::vector<std::size_t> touched;
    while (!front_.empty()) {
      const std::size_t node = front_.top() & 0xFFFFFFFFU;
      front_.pop();
      touched.push_back(node);
      if (fixed_[node] == 0 && field_.distance[node] <= range) {
        fix(node);
        reached.push_back({static_cast<int>(node),
                           field_.distance[node],
                           {field_.direction_x[node], field_.direction_y[node]}});
      }
    }
    for (const std::size_t node : touched) {
      field_.flags[node] = fixed_[node] = 0;
      field_.distance[node] = kernels::unreachable;
    }
    return reached;
  }

  void offer(std::size_t node, kernels::Descent<float> way) {
    if (way.distance < field_.distance[node]) {
      field_.distance[node] = way.distance;
      field_.direction_x[node] = way.towards.x;
      field_.direction_y[node] = way.towards.y;
      // The bits of a positive float sort as it does, and the node breaks ties.
      front_.push(static_cast<std::uint64_t>(kernels::bits_of(way.distance)) << 32U | node);
    }
  }

  void fix(std::size_t node) {
    fixed_[node] = 1;
    const Float2 direction =
        unit_or(Float2{field_.direction_x[node], field_.direction_y[node]}, Float2{0, 0});
    field_.direction_x[node] = direction.x;
    field_.direction_y[node] = direction.y;
    for (int at = solver_.first_incoming_[node]; at < solver_.first_incoming_[node + 1]; ++at) {
      const int entry = solver_.incoming_[static_cast<std::size_t>(at)];
      const auto source = static_cast<std::size_t>(entry / links_per_node);
      if (fixed_[source] == 0 && (field_.flags[source] & kernels::at_hand) == 0 &&
          is_open(source)) {
        open_link(source, entry % links_per_node);
      }
    }
  }

  /// Link `k` of `node` now leads downhill: tries the triangles on either side of it.
  void open_link(std::size_t node, int k) {
    const int flags = field_.flags[node] |= 1 << k;
    const auto through = [&](int first, int second) {
      const std::size_t a = graph_.link(node, first);
      const std::size_t b = graph_.link(node, second);
      const Float2 place = graph_.place(node);
      return kernels::descend(graph_.place(a) - place, field_.distance[a], graph_.place(b) - place,
                              field_.distance[b], graph_.cost[node]);
    };
    const int next = (k + 1) % links_per_node;
    const int last = (k + links_per_node - 1) % links_per_node;
    kernels::Descent<float> way = through(k, (flags & 1 << next) != 0 ? next : k);
    if ((flags & 1 << last) != 0) {
      const kernels::Descent<float> other = through(last, k);
      way = other.distance < way.distance ? other : way;
    }
    offer(node, way);
  }

  const FieldSolver& solver_;
  const Graph& graph_;
  Field field_;
  std::vector<char> fixed_;
  const std::vector<int>* cells_ = nullptr;  ///< If the march keeps to one of them.
  int cell_ = 0;
  std::priority_queue<std::uint64_t, std::vector<std::uint64_t>, std::greater<>> front_;
};

FieldSolver::Local::Local(const FieldSolver& solver) : march_(std::make_unique<March>(solver)) {}
FieldSolver::Local::Local(Local&& other) noexcept = default;
FieldSolver::Local::~Local() = default;

std::vector<Reached> FieldSolver::Local::around(std::size_t goal, float range) {
  return march_->around(goal, range);
}

std::vector<Reached> FieldSolver::Local::within(const std::vector<Seed>& seeds,
                                                const std::vector<int>& cells, int cell) {
  return march_->within(seeds, cells, cell);
}

Field FieldSolver::solve(const Approach& approach) const { return March(*this).run(approach); }

}  // namespace throng::nav
