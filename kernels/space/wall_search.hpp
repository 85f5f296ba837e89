#pragma once

#include "kernels/space/neighbours.hpp"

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

/// The nearest wall within `range` of `site`, for the lanes of `wanted`. With none, the distance
/// is `range`. Of equally near walls, the first in the cell's list wins.
template <class Real, class Mask>
THRONG_HD WallHit<Real> nearest_wall(const GridShape& grid, const WallIndex& index, Site<Real> site,
                                     Real range, Mask wanted) {
  const Vec2<Real> point = site.position;
  const auto cell = cell_of(grid, site);
  const RowSpan cells = span_of(cell);
  const auto end = gather_within(index.start + 1, cell, cells);
  auto entry = gather_within(index.start, cell, cells);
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

/// Two wall-free discs must overlap by this much to prove that no wall stands between their
/// centres: they touch at a wall with no thickness. Metres.
inline constexpr float sight_margin = 0.005F;

/// Whether a wall stands between `site`, which is on walkable ground, and `to`. Walls further than
/// `range` from `site` may be missed, and it is at most `max_rings` cell sizes.
THRONG_HD bool wall_between(const GridShape& grid, const WallIndex& index, Site<float> site,
                            Float2 to, float range) {
  const Float2 from = site.position;
  const int cell = cell_of(grid, site);
  const Float2 sight = to - from;
  const float reach = range + length(from - centre_of(grid, from)) + 0.01F;
  const int end = index.start[cell + 1];
  for (int entry = index.start[cell]; entry < end && index.nearby[entry].distance < reach;
       ++entry) {
    const Segment& wall = index.walls[index.nearby[entry].wall];
    const Float2 a = Float2{wall.ax, wall.ay} - from;
    const Float2 b = Float2{wall.bx, wall.by} - from;
    // A line of sight that leaves walkable ground does so through a wall that faces `from`.
    const float facing_and_behind = min(cross(a, b), cross(sight - a, b - a));
    const float between = min(cross(a, sight), cross(sight, b));
    if (min(facing_and_behind, between) >= 0 && facing_and_behind > 0) {
      return true;
    }
  }
  return false;
}

/// Whether a body can walk straight from `site` to `to`, at any distance: no wall crosses the line,
/// and no corner between the two comes within `half_width` of it.
THRONG_HD bool is_straight_walk(const GridShape& grid, const WallIndex& index, Site<float> site,
                                Float2 to, float half_width) {
  const Float2 from = site.position;
  constexpr float longest_piece = 2 * cell_size;
  const Float2 way = to - from;
  const float span = length(way);
  const int pieces = to_int(span * (1 / longest_piece)) + 1;
  const auto pinches = [&](Float2 corner) THRONG_INLINE_LAMBDA {
    const float along = dot(corner, way);
    return along > 0 && along < square(span) && abs(cross(way, corner)) < half_width * span;
  };
  for (int piece = 0; piece < pieces; ++piece) {
    const Float2 middle = from + way * ((to_real(piece) + 0.5F) / to_real(pieces));
    const int cell = cell_of(grid, site.at(middle));
    const float reach = 0.5F * span / to_real(pieces) + half_width + 0.72F * cell_size;
    const int end = index.start[cell + 1];
    for (int entry = index.start[cell]; entry < end && index.nearby[entry].distance < reach;
         ++entry) {
      const Segment& wall = index.walls[index.nearby[entry].wall];
      const Float2 a = Float2{wall.ax, wall.ay} - from;
      const Float2 b = Float2{wall.bx, wall.by} - from;
      const bool crosses =
          cross(way, a) * cross(way, b) <= 0 && cross(a, b) * cross(a - way, b - way) < 0;
      if (crosses || pinches(a) || pinches(b)) {
        return false;
      }
    }
  }
  return true;
}

/// Those of `near` that can see the agent in slot `other`, `distance` away. Two discs free of walls
/// that cover the line of sight settle nearly every pair without a search.
template <class Int, class Row, class Real, class Mask>
THRONG_HD Mask in_sight(const Step& step, Int slot, Real clearance, const Row& other, Real distance,
                        Mask near) {
  if (!any(near && distance > clearance)) {
    return near;
  }
  const Mask unsure =
      near && distance + sight_margin > clearance + gather(step.work.clearance, other);
  const Mask hidden =
      test_lanes(unsure, slot, other.slot, [&](int mine, int theirs) THRONG_INLINE_LAMBDA {
        const Float2 from = step.agents.position[mine];
        const Float2 to = step.agents.position[theirs];
        return wall_between(step.grid.shape, step.wall_index, site_of(step.agents, mine), to,
                            length(to - from) - step.work.clearance[theirs]);
      });
  return near && !hidden;
}

}  // namespace throng::kernels
