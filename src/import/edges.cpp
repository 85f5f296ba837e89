#include "import/edges.hpp"

#include <algorithm>
#include <numeric>

namespace throng::imports {

using world::Point;

namespace {

world::Box box_round(const world::Box& box, const Edge& edge) {
  return {{std::min({box.low.x, edge.from.x, edge.to.x}),
           std::min({box.low.y, edge.from.y, edge.to.y})},
          {std::max({box.high.x, edge.from.x, edge.to.x}),
           std::max({box.high.y, edge.from.y, edge.to.y})}};
}

bool may_reach(const Edge& probe, double reach, const world::Box& tight) {
  const world::Box box{tight.low - Point{reach, reach}, tight.high + Point{reach, reach}};
  const Point along = probe.to - probe.from;
  return box.overlaps(box_round({probe.from, probe.from}, probe)) &&
         std::abs(cross(along, box.low + box.high - probe.from * 2)) <=
             std::abs(along.x) * box.height() + std::abs(along.y) * box.width();
}

}  // namespace

double Edge::distance_to(Point point) const {
  const Point along = to - from;
  return distance(
      point, from + along * std::clamp(dot(point - from, along) / dot(along, along), 0.0, 1.0));
}

world::Polygon Edge::widened(double depth) const {
  const Point side = left_of(direction()) * depth;
  return {{{from - side, to - side, to + side, from + side}}};
}

std::vector<Edge> edges_of(const std::vector<Point>& line) {
  std::vector<Edge> edges;
  for (std::size_t k = 1; k < line.size(); ++k) {
    if (distance(line[k - 1], line[k]) > 1e-12 * (1 + distance(line[k], {}))) {
      edges.push_back({line[k - 1], line[k]});
    }
  }
  return edges;
}

std::vector<Edge> edges_of(const world::Lines& lines) {
  std::vector<Edge> edges;
  for (const std::vector<Point>& line : lines) {
    std::ranges::copy(edges_of(line), std::back_inserter(edges));
  }
  return edges;
}

EdgeIndex::EdgeIndex(std::vector<Edge> edges)
    : edges_(std::move(edges)), order_(edges_.size()), boxes_(edges_.size()) {
  std::iota(order_.begin(), order_.end(), 0);
  build(0, order_.size());
}

void EdgeIndex::build(std::size_t first, std::size_t end) {
  if (first == end) {
    return;
  }
  world::Box box{edges_[order_[first]].from, edges_[order_[first]].from};
  for (std::size_t k = first; k < end; ++k) {
    box = box_round(box, edges_[order_[k]]);
  }
  const Point axis = box.width() > box.height() ? Point{1, 0} : Point{0, 1};
  const std::size_t node = (first + end) / 2;
  std::nth_element(order_.data() + first, order_.data() + node, order_.data() + end,
                   [&](std::size_t a, std::size_t b) {
                     return dot(edges_[a].middle(), axis) < dot(edges_[b].middle(), axis);
                   });
  boxes_[node] = box;
  build(first, node);
  build(node + 1, end);
}

std::vector<std::size_t> EdgeIndex::near(const Edge& probe, double reach) const {
  constexpr std::size_t most = 4096;
  std::vector<std::size_t> found;
  std::vector<std::pair<std::size_t, std::size_t>> open{{0, order_.size()}};
  while (!open.empty() && found.size() < most) {
    const auto [first, end] = open.back();
    open.pop_back();
    if (const std::size_t node = (first + end) / 2;
        first < end && may_reach(probe, reach, boxes_[node])) {
      found.push_back(order_[node]);
      open.emplace_back(first, node);
      open.emplace_back(node + 1, end);
    }
  }
  return found;
}

bool EdgeIndex::has_edge_within(Point point, double reach) const {
  return std::ranges::any_of(near({point, point}, reach),
                             [&](std::size_t k) { return edges_[k].distance_to(point) <= reach; });
}

double EdgeIndex::cast(Point from, Point direction, double range) const {
  double nearest = INFINITY;
  for (const std::size_t k : near({from, from + direction * range}, 1e-9 * range)) {
    const Point along = edges_[k].to - edges_[k].from;
    if (const double slant = cross(direction, along); slant != 0) {
      const double run = cross(edges_[k].from - from, along) / slant;
      const double share = cross(edges_[k].from - from, direction) / slant;
      if (run >= 0 && run <= range && std::abs(share - 0.5) <= 0.5 + 1e-9) {
        nearest = std::min(nearest, run);
      }
    }
  }
  return nearest;
}

}  // namespace throng::imports
