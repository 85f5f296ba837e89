#include "world/ground.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <tuple>

namespace throng::world {
namespace {

using kernels::cell_size;

constexpr float listed_range = Ground::max_range + 0.71F * cell_size;

kernels::GridShape grid_round(const Box& box) {
  const auto cells = [](double length) {
    return static_cast<int>(length / cell_size) + 1 + 2 * kernels::max_rings;
  };
  return {to_floats({box.low.x - Ground::max_range, box.low.y - Ground::max_range}),
          cells(box.width()), cells(box.height())};
}

Float2 centre_of(const kernels::GridShape& grid, int column, int row) {
  return grid.corner +
         Float2{static_cast<float>(column) + 0.5F, static_cast<float>(row) + 0.5F} * cell_size;
}

/// What one wall hides from the whole of a cell.
class Shadow {
 public:
  Shadow(const kernels::Segment& wall, Float2 centre)
      : centre_(centre),
        a_(Float2{wall.ax, wall.ay} - centre),
        b_(Float2{wall.bx, wall.by} - centre) {
    if (cross(a_, b_) < 0) {
      std::swap(a_, b_);
    }
  }

  /// False if the wall's line passes through the cell.
  [[nodiscard]] bool exists() const {
    return std::all_of(corners.begin(), corners.end(),
                       [&](Float2 corner) { return cross(b_ - a_, corner - a_) > 0; });
  }

  /// The shadow is convex, so it covers a wall if it covers both ends.
  [[nodiscard]] bool covers(const kernels::Segment& wall) const {
    return covers(Float2{wall.ax, wall.ay} - centre_) && covers(Float2{wall.bx, wall.by} - centre_);
  }

 private:
  static constexpr float margin = 0.01F;
  static constexpr float half = cell_size / 2 + margin;
  static constexpr std::array<Float2, 4> corners{
      {{-half, -half}, {half, -half}, {half, half}, {-half, half}}};

  [[nodiscard]] bool covers(Float2 point) const {
    return cross(b_ - a_, point - a_) < -margin * length(b_ - a_) &&
           std::all_of(corners.begin(), corners.end(), [&](Float2 corner) {
             return cross(a_ - corner, point - corner) > 0 &&
                    cross(point - corner, b_ - corner) > 0;
           });
  }

  Float2 centre_, a_, b_;
};

/// Sorts a cell's list and moves the walls that matter to its front; returns where they end. A
/// hidden wall is never the nearest, nor the first in a line of sight. Among rows of seats most
/// are.
auto keep_unhidden(const std::vector<kernels::Segment>& walls, Float2 centre,
                   std::span<kernels::NearbyWall> list) {
  constexpr std::size_t most_shadows = 8;
  std::sort(list.begin(), list.end(), [](kernels::NearbyWall a, kernels::NearbyWall b) {
    return std::tie(a.distance, a.wall) < std::tie(b.distance, b.wall);
  });
  std::vector<Shadow> shadows;
  auto end = list.begin();
  for (const kernels::NearbyWall entry : list) {
    const kernels::Segment& wall = walls[static_cast<std::size_t>(entry.wall)];
    if (std::none_of(shadows.begin(), shadows.end(),
                     [&](const Shadow& shadow) { return shadow.covers(wall); })) {
      *end++ = entry;
      if (const Shadow shadow(wall, centre); shadows.size() < most_shadows && shadow.exists()) {
        shadows.push_back(shadow);
      }
    }
  }
  return end;
}

/// Calls `visit(cell, entry)` for every entry of the index.
template <class Visit>
void for_each_entry(const kernels::GridShape& grid, const std::vector<kernels::Segment>& walls,
                    Visit visit) {
  for (std::size_t wall = 0; wall < walls.size(); ++wall) {
    for_each_square_near(walls[wall], listed_range, grid.corner, cell_size, grid.columns, grid.rows,
                         [&](int column, int row) {
                           const float distance =
                               length(offset_from(walls[wall], centre_of(grid, column, row)));
                           if (distance <= listed_range) {
                             const int cell = row * grid.columns + column;
                             visit(static_cast<std::size_t>(cell),
                                   kernels::NearbyWall{static_cast<int>(wall), distance});
                           }
                         });
  }
}

}  // namespace

double Ground::index_size(const Shape& walkable) {
  double area = 0;
  for (const kernels::Segment& wall : outline_of(walkable)) {
    const float span = length(Float2{wall.bx - wall.ax, wall.by - wall.ay});
    area += (2 * span + 3.1416 * listed_range) * listed_range;
  }
  return area / (cell_size * cell_size);
}

Ground::Ground(const Shape& walkable)
    : region_(walkable.polygons),
      grid_(grid_round(region_.box())),
      walls_(outline_of(walkable)),
      start_(static_cast<std::size_t>(grid_.cells()) + 1) {
  for_each_entry(grid_, walls_, [&](std::size_t cell, kernels::NearbyWall) { ++start_[cell]; });
  std::partial_sum(start_.begin(), start_.end(), start_.begin());
  nearby_.resize(static_cast<std::size_t>(start_.back()));
  for_each_entry(grid_, walls_, [&](std::size_t cell, kernels::NearbyWall entry) {
    nearby_[static_cast<std::size_t>(--start_[cell])] = entry;
  });
  std::vector<kernels::NearbyWall> kept;
  for (int cell = 0; cell < grid_.cells(); ++cell) {
    int* const start = start_.data() + cell;
    const std::span list(nearby_.data() + start[0], nearby_.data() + start[1]);
    const Float2 centre = centre_of(grid_, cell % grid_.columns, cell / grid_.columns);
    start[0] = static_cast<int>(kept.size());
    kept.insert(kept.end(), list.begin(), keep_unhidden(walls_, centre, list));
  }
  start_.back() = static_cast<int>(kept.size());
  nearby_ = std::move(kept);
}

void Ground::add_doors(std::span<const kernels::Segment> doors, const kernels::Segment& open) {
  std::vector<std::pair<int, kernels::NearbyWall>> entries;
  for_each_entry(
      grid_, {doors.begin(), doors.end()}, [&](std::size_t cell, kernels::NearbyWall entry) {
        for (const int side : {0, 1}) {
          entries.push_back(
              {static_cast<int>(cell),
               {static_cast<int>(walls_.size()) + 2 * entry.wall + side, entry.distance}});
        }
      });
  walls_.resize(walls_.size() + 2 * doors.size(), open);
  std::ranges::stable_sort(entries, {}, [](const auto& entry) { return entry.first; });
  std::vector<kernels::NearbyWall> merged;
  auto next = entries.begin();
  for (int cell = 0; cell < grid_.cells(); ++cell) {
    int* const start = start_.data() + cell;
    const auto first = static_cast<int>(merged.size());
    merged.insert(merged.end(), nearby_.begin() + start[0], nearby_.begin() + start[1]);
    for (; next != entries.end() && next->first == cell; ++next) {
      merged.insert(
          std::ranges::upper_bound(merged.begin() + first, merged.end(), next->second.distance, {},
                                   &kernels::NearbyWall::distance),
          next->second);
    }
    start[0] = first;
  }
  start_.back() = static_cast<int>(merged.size());
  nearby_ = std::move(merged);
}

kernels::WallHit<float> Ground::nearest_wall(Float2 point, float range) const {
  return kernels::nearest_wall(grid_, index(), kernels::on_ground(point), range, true);
}

bool Ground::in_sight(Float2 from, Float2 to) const {
  return !kernels::wall_between(grid_, index(), kernels::on_ground(from), to, length(to - from));
}

std::optional<Float2> Ground::push_clear(Float2 point, float radius, float share) const {
  Float2 moved = point;
  for (int pushes = 0; pushes <= 2; ++pushes) {
    const auto wall = nearest_wall(moved, radius);
    if (wall.distance >= (pushes == 0 ? radius : radius * share)) {
      return pushes == 0 || (contains(moved) && in_sight(moved, point + (moved - point) * 0.01F))
                 ? std::optional(moved)
                 : std::nullopt;
    }
    moved = moved + wall.normal * (radius - wall.distance);
  }
  return std::nullopt;
}

std::optional<Float2> Ground::nearest_clear(Float2 point, float radius) const {
  if (contains(point)) {
    if (const auto pushed = push_clear(point, radius, way_fit)) {
      return pushed;
    }
  }
  constexpr int steps = 20;
  constexpr float pitch = 0.05F;
  std::optional<Float2> best;
  for (int row = -steps; row <= steps; ++row) {
    for (int column = -steps; column <= steps; ++column) {
      const Float2 offset = Float2{static_cast<float>(column), static_cast<float>(row)} * pitch;
      const Float2 near = point + offset;
      if ((best && length(offset) >= length(*best - point)) || !contains(near) ||
          clearance(near, radius) < radius * way_fit || !in_sight(near, point + offset * 0.01F)) {
        continue;
      }
      best = near;
    }
  }
  return best;
}

bool Ground::passable(Float2 from, Float2 to, float radius) const {
  return has_no_pinch(from, to, radius, 7);
}

// The recursion is bounded by `halvings`.
// NOLINTNEXTLINE(misc-no-recursion)
bool Ground::has_no_pinch(Float2 from, Float2 to, float radius, int halvings) const {
  const float half = length(to - from) / 2;
  // Between two places this close where a body fits, there can be no gap much narrower than it.
  if (half <= radius / 8) {
    return true;
  }
  const Float2 middle = (from + to) * 0.5F;
  const float range = std::min(half + radius, max_range);
  const float room = clearance(middle, range);
  if (room >= half + radius) {
    return true;
  }
  if (halvings == 0 || !in_sight(from, middle)) {
    return false;
  }
  const auto clear = room >= radius ? middle : push_clear(middle, radius, way_fit);
  return clear && has_no_pinch(from, *clear, radius, halvings - 1) &&
         has_no_pinch(*clear, to, radius, halvings - 1);
}

}  // namespace throng::world
