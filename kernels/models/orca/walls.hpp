#pragma once

// The half planes of walls (section 5.4). Their cases branch too much for SIMD lanes to share, so
// this is for one person at a time. Positions are relative to that person.

#include "kernels/models/orca/half_planes.hpp"
#include "kernels/models/orca/workspace.hpp"
#include "kernels/space/wall_search.hpp"

namespace throng::kernels::orca {

/// No more than this many of the nearest walls are looked at.
inline constexpr int most_walls = 16;
static_assert(most_walls <= Workspace<OneLane>::most_ranked);

/// A wall as it is seen from its walkable side: it runs from its right end to its left.
struct SeenWall {
  Float2 right, left;
  Float2 along;  ///< Unit vector.
  WallJoints joints;

  /// Whether the wall turns away at an end. Otherwise the next wall stands in front of that end.
  [[nodiscard]] THRONG_HD bool right_juts() const { return cross(joints.before, along) <= 0; }
  [[nodiscard]] THRONG_HD bool left_juts() const { return cross(along, joints.after) <= 0; }
};

/// One side of a wall's velocity obstacle.
struct Side {
  Float2 corner;
  Float2 direction;
  bool borrowed;  ///< It runs along the next wall, which answers for it.
};

/// For a body that touches the wall already: any velocity that does not go further in.
THRONG_HD HalfPlane<float> touching_wall(const SeenWall& wall, float share) {
  if (share > 1) {
    return only_if(wall.left_juts(), HalfPlane<float>{unit_or(wall.left * -1.0F, wall.along), 0});
  }
  if (share < 0) {
    // If the wall before faces the person, it answers for the corner that they share.
    const bool answers = wall.right_juts() && cross(wall.joints.before, wall.right) >= 0;
    return only_if(answers, HalfPlane<float>{unit_or(wall.right * -1.0F, wall.along), 0});
  }
  return {left_of(wall.along), 0};
}

/// The side through one corner: the left one if `radius` is positive. `outwards` runs along the
/// wall past that corner, and `next` along the wall that joins it there.
THRONG_HD Side side_of(Float2 corner, bool juts, Float2 outwards, Float2 next, float radius) {
  if (!juts) {
    return {corner, outwards, false};
  }
  const Float2 direction = tangent(corner, radius);
  const bool borrowed = cross(direction, next) * radius >= 0;
  return {corner, borrowed ? next : direction, borrowed};
}

/// The half plane that touches the velocity obstacle nearest to `velocity`. Corners, the radius and
/// the result are all divided by the horizon.
THRONG_HD HalfPlane<float> nearest_tangent(const Side& left, const Side& right, Float2 facing,
                                           float radius, Float2 velocity) {
  const Float2 span = right.corner - left.corner;
  const bool one_corner = dot(span, span) == 0;
  const Float2 from_left = velocity - left.corner;
  const Float2 from_right = velocity - right.corner;
  const float share = one_corner ? 0.5F : dot(from_left, span) / dot(span, span);
  const float along_left = dot(from_left, left.direction);
  const float along_right = dot(from_right, right.direction);
  const auto through = [&](Float2 corner, Float2 normal) THRONG_INLINE_LAMBDA {
    return HalfPlane<float>{normal, dot(corner, normal) + radius};
  };
  if (along_left < 0 && (share < 0 || (one_corner && along_right < 0))) {
    return through(left.corner, unit_or(from_left, facing));
  }
  if (along_right < 0 && share > 1) {
    return through(right.corner, unit_or(from_right, facing));
  }
  const bool by_face = !one_corner && share >= 0 && share <= 1;
  const float to_face = by_face ? abs(dot(from_left, facing)) : unreachable;
  const float to_left = along_left < 0 ? unreachable : abs(cross(left.direction, from_left));
  const float to_right = along_right < 0 ? unreachable : abs(cross(right.direction, from_right));
  if (to_face <= to_left && to_face <= to_right) {
    return through(left.corner, facing);
  }
  return to_left <= to_right
             ? only_if(!left.borrowed, through(left.corner, left_of(left.direction)))
             : only_if(!right.borrowed, through(right.corner, left_of(right.direction) * -1.0F));
}

THRONG_HD HalfPlane<float> avoid_wall(const SeenWall& wall, float radius, float inverse_horizon,
                                      Float2 velocity) {
  const Float2 span = wall.left - wall.right;
  const float share = -dot(wall.right, span) / dot(span, span);
  const Float2 nearest = wall.right + span * clamp(share, 0.0F, 1.0F);
  if (dot(nearest, nearest) <= square(radius)) {
    return touching_wall(wall, share);
  }
  const Float2 backwards = wall.along * -1.0F;
  const Float2 before = wall.joints.before * -1.0F;
  Side left = side_of(wall.left, wall.left_juts(), wall.along, wall.joints.after, radius);
  Side right = side_of(wall.right, wall.right_juts(), backwards, before, -radius);
  // Seen end-on, the near corner gives both sides.
  if (abs(cross(wall.along, wall.right)) <= radius) {
    if (!(share > 1 ? wall.left_juts() : wall.right_juts())) {
      return no_limit<float>();
    }
    if (share > 1) {
      right = side_of(wall.left, true, backwards, backwards, -radius);
    } else {
      left = side_of(wall.right, true, wall.along, wall.along, radius);
    }
  }
  left.corner = left.corner * inverse_horizon;
  right.corner = right.corner * inverse_horizon;
  return nearest_tangent(left, right, left_of(wall.along), radius * inverse_horizon, velocity);
}

/// The walls within `range` that face `site`, by distance and then by number.
THRONG_HD RankedList facing_walls(const Step& step, Site<float> site, float range,
                                  Workspace<OneLane>& memory) {
  const Float2 point = site.position;
  const WallIndex& index = step.wall_index;
  const int cell = cell_of(step.grid.shape, site);
  const float reach = range + length(point - centre_of(step.grid.shape, point)) + 0.01F;
  RankedList found = memory.ranking(0, square(range), most_walls);
  const int end = index.start[cell + 1];
  for (int entry = index.start[cell]; entry < end && index.nearby[entry].distance < reach;
       ++entry) {
    const int number = index.nearby[entry].wall;
    const Segment& wall = index.walls[number];
    const Float2 a = Float2{wall.ax, wall.ay} - point;
    const Float2 b = Float2{wall.bx, wall.by} - point;
    // Two walls that are nearest at the corner which they share must tie exactly.
    const Float2 offset =
        dot(b, b - a) <= 0 ? b : offset_from_segment<float>({0, 0}, a, b, wall.inverse_length2);
    if (cross(a, b) > 0) {
      found.offer(number, dot(offset, offset),
                  [&](int other) THRONG_INLINE_LAMBDA { return number < other; });
    }
  }
  return found;
}

/// Adds the planes of the walls round `site`, nearest first, to the empty list of `memory`.
THRONG_HD void wall_planes(const Step& step, Site<float> site, Float2 velocity, float radius,
                           float horizon, float range, Workspace<OneLane>& memory,
                           Planes<float>& planes) {
  const Float2 point = site.position;
  const float inverse_horizon = 1 / horizon;
  const RankedList walls = facing_walls(step, site, range, memory);
  for (int k = 0; k < walls.size() && planes.size() < most_wall_planes; ++k) {
    const Segment& segment = step.wall_index.walls[walls.slot(k)];
    const Float2 a{segment.ax, segment.ay};
    const Float2 b{segment.bx, segment.by};
    const SeenWall wall{a - point, b - point, unit_or(b - a, Float2{1, 0}),
                        step.wall_index.joints[walls.slot(k)]};
    bool ruled_out = false;
    for (int j = 0; j < planes.size(); ++j) {
      const float depth = radius * inverse_horizon - 1e-5F;
      ruled_out = ruled_out || (planes[j].violation(wall.left * inverse_horizon) >= depth &&
                                planes[j].violation(wall.right * inverse_horizon) >= depth);
    }
    if (!ruled_out) {
      const HalfPlane<float> plane = avoid_wall(wall, radius, inverse_horizon, velocity);
      if (dot(plane.normal, plane.normal) > 0) {
        planes.add(plane);
      }
    }
  }
}

}  // namespace throng::kernels::orca
