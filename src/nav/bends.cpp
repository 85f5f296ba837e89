#include "nav/bends.hpp"

#include <queue>

namespace throng::nav {
namespace {

/// A wall bends where it turns by more than about 30 degrees between the points this many metres
/// before and behind. Anything with a perimeter of under four such arms is a mere pillar.
constexpr double arm = 3;
constexpr float straight_cosine = 0.87F;
/// The whole metres of free ground before a corner at which a bend is wide, and no longer grows.
constexpr int least_width = 4, most_width = 9;
/// A bend reaches this much further than it is wide, and fades over its last metres.
constexpr float overreach = 3, fading = 8;

/// Calls `visit(corner, outwards)` for the places at which the ring bends, either way.
template <class Visit>
void for_each_corner(const world::Ring& ring, Visit visit) {
  const auto vertex = [&](std::size_t k) { return ring[k % ring.size()]; };
  std::vector<double> along{0};
  for (std::size_t k = 0; k < ring.size(); ++k) {
    along.push_back(along.back() + distance(vertex(k), vertex(k + 1)));
  }
  const double perimeter = along.back();
  const auto point_at = [&](double metres) {
    metres = std::fmod(metres + perimeter, perimeter);
    const auto k =
        static_cast<std::size_t>(std::ranges::upper_bound(along, metres) - along.begin()) - 1;
    return vertex(k) +
           (vertex(k + 1) - vertex(k)) * ((metres - along[k]) / (along[k + 1] - along[k]));
  };
  double last = -arm;
  for (std::size_t k = 0; k < ring.size() && perimeter >= 4 * arm; ++k) {
    const auto unit = [](world::Point way) { return unit_or(world::to_floats(way), Float2{1, 0}); };
    const Float2 in = unit(ring[k] - point_at(along[k] - arm));
    const Float2 out = unit(point_at(along[k] + arm) - ring[k]);
    if (dot(in, out) < straight_cosine && along[k] > last + 0.1) {
      last = along[k];
      visit(world::to_floats(ring[k]), unit_or(in - out, in));
    }
  }
}

/// How far one can walk from `start`, along `outwards` and at 45 degrees to either side of it.
int width_before(const world::Ground& ground, Float2 start, Float2 outwards) {
  int width = most_width;
  for (const float side : {-1.0F, 1.0F, 0.0F}) {
    const Float2 way = unit_or(outwards + left_of(outwards) * side, outwards);
    while (width >= least_width &&
           !ground.is_straight_walk(start, start + way * kernels::to_real(width), 0)) {
      --width;
    }
  }
  return width;
}

}  // namespace

void mark_bends(Graph& graph, const world::Ground& ground, const world::Shape& walkable) {
  std::vector<float> reach(graph.size());
  std::priority_queue<std::pair<float, std::size_t>> front;
  const auto offer = [&](std::size_t node, float left) {
    if (left > reach[node] && graph.usable(node)) {
      reach[node] = left;
      front.emplace(left, node);
    }
  };
  for (const world::Polygon& polygon : walkable.polygons) {
    for (const world::Ring& ring : polygon.rings) {
      for_each_corner(ring, [&](Float2 corner, Float2 outwards) {
        const Float2 start = corner + outwards * 0.01F;
        if (const int width = ground.contains(start) ? width_before(ground, start, outwards) : 0;
            width >= least_width) {
          offer(graph.node_at(on_ground(corner + outwards * (2 * graph.radius))),
                kernels::to_real(width) + overreach);
        }
      });
    }
  }
  while (!front.empty()) {
    const auto [left, node] = front.top();
    front.pop();
    for (int k = 0; k < kernels::links_per_node && left == reach[node]; ++k) {
      const std::size_t other = graph.link(node, k);
      offer(other, left - length(graph.place(other) - graph.place(node)));
    }
  }
  for (float& left : reach) {
    left = std::min(left / fading, 1.0F);
  }
  graph.bend = std::move(reach);
}

}  // namespace throng::nav
