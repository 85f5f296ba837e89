#pragma once

#include <optional>
#include <vector>

#include "kernels/space/wall_search.hpp"
#include "world/region.hpp"

namespace throng::world {

using kernels::Float2;

/// The walkable area with its walls, indexed by the cells of the neighbour grid. It is one layer,
/// so its queries take points and not sites.
class Ground {
 public:
  /// A body can stand where its centre is the first share of its radius from every wall, and finds
  /// a way where it keeps the second. Every way therefore has room to stand all along it.
  static constexpr float fit = 0.9F, way_fit = 0.98F;
  /// The furthest that a query may look. Metres.
  static constexpr float max_range = kernels::max_rings * kernels::cell_size;

  /// About how many entries the index of walls will have.
  static double index_size(const Shape& walkable);

  explicit Ground(const Shape& walkable);

  /// Lists two more walls for each door, which hide no others. They start as `open`.
  void add_doors(std::span<const kernels::Segment> doors, const kernels::Segment& open);

  [[nodiscard]] const Region& region() const { return region_; }
  [[nodiscard]] const kernels::GridShape& grid() const { return grid_; }
  [[nodiscard]] const std::vector<kernels::Segment>& walls() const { return walls_; }
  [[nodiscard]] const std::vector<int>& start() const { return start_; }
  [[nodiscard]] const std::vector<kernels::NearbyWall>& nearby() const { return nearby_; }

  [[nodiscard]] bool contains(Float2 point) const { return region_.contains({point.x, point.y}); }
  [[nodiscard]] kernels::WallHit<float> nearest_wall(Float2 point, float range) const;
  [[nodiscard]] float clearance(Float2 point, float range) const {
    return nearest_wall(point, range).distance;
  }
  /// Whether no wall stands between walkable `from` and `to`, at most `max_range` apart.
  [[nodiscard]] bool in_sight(Float2 from, Float2 to) const;

  /// See `kernels::is_straight_walk`.
  [[nodiscard]] bool is_straight_walk(Float2 from, Float2 to, float half_width) const {
    return kernels::is_straight_walk(grid_, index(), kernels::on_ground(from), to, half_width);
  }

  /// Walkable `point`, pushed off up to two walls so that a body fits; nothing if that is not
  /// enough.
  [[nodiscard]] std::optional<Float2> push_clear(Float2 point, float radius,
                                                 float share = fit) const;
  /// A place near `point`, which may lie on a wall, where a body fits; nothing if there is none.
  [[nodiscard]] std::optional<Float2> nearest_clear(Float2 point, float radius) const;
  /// Whether a body gets from `from` to `to`, where it fits, at most sliding round a corner.
  [[nodiscard]] bool passable(Float2 from, Float2 to, float radius) const;

  [[nodiscard]] kernels::WallIndex index() const {
    return {walls_.data(), start_.data(), nearby_.data()};
  }

 private:
  [[nodiscard]] bool has_no_pinch(Float2 from, Float2 to, float radius, int halvings) const;

  Region region_;
  kernels::GridShape grid_;
  std::vector<kernels::Segment> walls_;
  std::vector<int> start_;
  std::vector<kernels::NearbyWall> nearby_;
};

/// From the nearest point of `segment` to `point`.
inline Float2 offset_from(const kernels::Segment& segment, Float2 point) {
  return kernels::offset_from_segment<float>(point, {segment.ax, segment.ay},
                                             {segment.bx, segment.by}, segment.inverse_length2);
}

/// Calls `visit(column, row)` for at least those squares of a grid whose centres lie within `range`
/// of `segment`, and for few others.
template <class Visit>
void for_each_square_near(const kernels::Segment& segment, float range, Float2 corner, float side,
                          int columns, int rows, Visit visit) {
  using kernels::max;
  using kernels::min;
  const auto index = [side](float offset, int count) {
    return min(max(static_cast<int>(offset / side), 0), count - 1);
  };
  const float rise = segment.by - segment.ay;
  const int last_row = index(max(segment.ay, segment.by) + range - corner.y, rows);
  for (int row = index(min(segment.ay, segment.by) - range - corner.y, rows); row <= last_row;
       ++row) {
    const float y = corner.y + (static_cast<float>(row) + 0.5F) * side;
    const auto x_at = [&](float level, float if_flat) {
      const float share = kernels::abs(rise) < 1e-6F ? if_flat : (level - segment.ay) / rise;
      return segment.ax + (segment.bx - segment.ax) * kernels::clamp(share, 0.0F, 1.0F);
    };
    const float x0 = x_at(y - range, 0);
    const float x1 = x_at(y + range, 1);
    const int last = index(max(x0, x1) + range - corner.x, columns);
    for (int column = index(min(x0, x1) - range - corner.x, columns); column <= last; ++column) {
      visit(column, row);
    }
  }
}

}  // namespace throng::world
