#pragma once

#include "kernels/grid.hpp"

namespace throng::kernels {

/// From the nearest point of the segment `a` to `b`, to `point`.
template <class Real>
THRONG_HD Vec2<Real> offset_from_segment(Vec2<Real> point, Vec2<Real> a, Vec2<Real> b,
                                         Real inverse_length2) {
  const Vec2<Real> along = b - a;
  const Vec2<Real> from_a = point - a;
  return from_a - along * clamp(dot(from_a, along) * inverse_length2, 0.0F, 1.0F);
}

template <class Real>
struct WallHit {
  Real distance;
  Vec2<Real> normal;  ///< Away from the wall; zero if none was found.
};

/// The nearest wall within `range` of `point`, for the lanes of `wanted`. With none, the distance
/// is `range`. Of equally near walls, the first in the cell's list wins.
template <class Real, class Mask>
THRONG_HD WallHit<Real> nearest_wall(const GridShape& grid, const WallIndex& index,
                                     Vec2<Real> point, Real range, Mask wanted) {
  const auto cell = cell_of(grid, point);
  const auto end = gather(index.start + 1, cell);
  auto entry = gather(index.start, cell);
  WallHit<Real> hit{range, {0.0F, 0.0F}};
  Mask searching = wanted && entry < end;
  if (!any(searching)) {
    return hit;
  }
  const Real off_centre = length(point - centre_of(grid, point)) + 0.01F;
  Vec2<Real> nearest{0.0F, 0.0F};
  do {
    const auto row = select(searching, entry, 0);
    const Real bound = gather(index.nearby, &NearbyWall::distance, row) - off_centre;
    searching = searching && bound < hit.distance;
    if (!any(searching)) {
      break;
    }
    const auto wall = gather(index.nearby, &NearbyWall::wall, row);
    const Segment* walls = index.walls;
    const Vec2<Real> offset = offset_from_segment<Real>(
        point, {gather(walls, &Segment::ax, wall), gather(walls, &Segment::ay, wall)},
        {gather(walls, &Segment::bx, wall), gather(walls, &Segment::by, wall)},
        gather(walls, &Segment::inverse_length2, wall));
    const Real distance = length(offset);
    const Mask nearer = searching && distance < hit.distance;
    hit.distance = select(nearer, distance, hit.distance);
    nearest = select(nearer, offset, nearest);
    entry = entry + 1;
    searching = searching && entry < end;
  } while (any(searching));
  hit.normal = nearest * (1.0F / max(hit.distance, 1e-6F));
  return hit;
}

/// Those of `lanes` for which a wall stands between `point` and `other`, which is on walkable
/// ground. No such wall may be further from `other` than `distance`, at most `max_rings` cells.
template <class Real, class Mask>
THRONG_HD Mask hidden_by_walls(const GridShape& grid, const WallIndex& index, Vec2<Real> point,
                               Float2 other, Real distance, Mask lanes) {
  const int cell = cell_of(grid, other);
  const Vec2<Real> sight = point - broadcast<Real>(other);
  const Real reach = distance + length(other - centre_of(grid, other)) + 0.01F;
  Mask open = lanes;
  for (int entry = index.start[cell]; entry < index.start[cell + 1]; ++entry) {
    const NearbyWall nearby = index.nearby[entry];
    if (!any(open && reach > nearby.distance)) {
      break;
    }
    const Segment& wall = index.walls[nearby.wall];
    const Float2 a = Float2{wall.ax, wall.ay} - other;
    const Float2 b = Float2{wall.bx, wall.by} - other;
    // A line of sight that leaves walkable ground does so through a wall that faces `other`.
    if (cross(a, b) > 0) {
      const Vec2<Real> wide_a = broadcast<Real>(a);
      const Mask behind = cross(broadcast<Real>(b - a), sight - wide_a) < 0.0F;
      const Mask between = cross(wide_a, sight) >= 0.0F && cross(sight, broadcast<Real>(b)) >= 0.0F;
      open = open && !(behind && between);
    }
  }
  return lanes && !open;
}

/// Those of `near` that can see the agent in `slot`, `distance` away. Two discs free of walls that
/// cover the line of sight settle nearly every pair without a search.
template <class Real, class Mask>
THRONG_HD Mask in_sight(const Step& step, Vec2<Real> position, Real clearance, int slot,
                        Real distance, Mask near) {
  const Mask unsure = near && distance > clearance + step.work.clearance[slot];
  if (!any(unsure)) {
    return near;
  }
  return near && !hidden_by_walls(step.grid.shape, step.wall_index, position,
                                  step.agents.position[slot], distance - clearance, unsure);
}

}  // namespace throng::kernels
