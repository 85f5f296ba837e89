#pragma once

// The straight pieces of a drawing's lines, in any unit, and which of them lie near a place.

#include "world/polygon_ops.hpp"

namespace throng::imports {

struct Edge {
  world::Point from, to;

  [[nodiscard]] double length() const { return distance(from, to); }
  [[nodiscard]] world::Point middle() const { return (from + to) * 0.5; }
  /// Of length 1.
  [[nodiscard]] world::Point direction() const { return (to - from) * (1 / length()); }
  [[nodiscard]] double distance_to(world::Point point) const;
  /// The rectangle that reaches `depth` to each side.
  [[nodiscard]] world::Polygon widened(double depth) const;
};

/// Each has some length.
std::vector<Edge> edges_of(const std::vector<world::Point>& line);
std::vector<Edge> edges_of(const world::Lines& lines);

/// A tree of bounding boxes. Coordinates must be finite.
class EdgeIndex {
 public:
  explicit EdgeIndex(std::vector<Edge> edges);

  /// The indices of the edges within `reach` of `probe`, and of a few more. Where thousands are
  /// heaped up, only some are listed, which bounds the time.
  [[nodiscard]] std::vector<std::size_t> near(const Edge& probe, double reach) const;
  [[nodiscard]] bool has_edge_within(world::Point point, double reach) const;
  /// How far a ray runs before it meets an edge; infinite if it meets none within `range`.
  [[nodiscard]] double cast(world::Point from, world::Point direction, double range) const;

 private:
  void build(std::size_t first, std::size_t end);

  std::vector<Edge> edges_;
  /// The middle of a range of `order_` is a node, and its halves are the node's children.
  std::vector<std::size_t> order_;
  std::vector<world::Box> boxes_;  ///< By node.
};

}  // namespace throng::imports
