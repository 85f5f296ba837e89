#pragma once

// The way past one mover. Few people are near one, so this is for one person at a time.

#include "kernels/features/movers/place.hpp"
#include "kernels/space/mover_search.hpp"

namespace throng::kernels {

/// People try to pass a mover with this much to spare. Metres.
inline constexpr float mover_berth = 0.3F;

/// A body and a mover, seen from the mover: so those who stand in its path approach it too.
struct Approach {
  THRONG_HD Approach(const Segment* edges, const Mover& mover, const Pose& pose, Float2 position,
                     float radius, Float2 velocity)
      : surface(surface_of(edges, mover, pose, position)),
        theirs(velocity_at(pose, position - surface.normal * surface.distance)),
        speed(length(velocity - theirs)),
        gap(max(surface.distance - radius, 0.0F)),
        ahead((velocity - theirs) * (1 / max(speed, 0.01F))) {
    if (dot(velocity - theirs, surface.normal) >= -0.01F || gap >= mover_warning * speed) {
      return;
    }
    for (int k = 0; k < mover.edges; ++k) {
      const Segment& edge = edges[mover.first_edge + k];
      const Float2 corner = pose.place + to_world(pose, Float2{edge.ax, edge.ay}) - position;
      left_end = k == 0 || cross(ahead, corner) > cross(ahead, left_end) ? corner : left_end;
      right_end = k == 0 || cross(ahead, corner) < cross(ahead, right_end) ? corner : right_end;
    }
    left_end = left_end + left_of(ahead) * (mover.rounding + radius);
    right_end = right_end - left_of(ahead) * (mover.rounding + radius);
    on_course = cross(ahead, left_end) > -mover_berth && cross(ahead, right_end) < mover_berth;
  }

  WallHit<float> surface;
  Float2 theirs;  ///< The velocity of the mover's nearest point.
  float speed, gap;
  Float2 ahead;
  /// From the body to where it would just clear each end of the mover.
  Float2 left_end{0, 0}, right_end{0, 0};
  bool on_course = false;  ///< To meet it within `mover_warning`.
};

/// 1 to pass a mover on the left, and -1 on the right: by the side already `kept`, if that is not
/// 0, or else by the nearer end, unless a wall shuts that way.
THRONG_HD int side_to_pass(const Step& step, const Approach& near, Site<float> site, float radius,
                           int kept) {
  const Float2 left = left_of(near.ahead);
  // An even choice goes to the right.
  const int nearer = dot(left, near.left_end + near.right_end) < -0.01F ? 1 : -1;
  const int first = kept != 0 ? kept : nearer;
  const auto is_open = [&](int side) THRONG_INLINE_LAMBDA {
    const Float2 beside =
        (side == 1 ? near.left_end : near.right_end) + left * (1.25F * radius * to_real(side));
    return is_straight_walk(step.grid.shape, step.wall_index, site, site.position + beside, 0);
  };
  return is_open(first) || !is_open(-first) ? first : -first;
}

/// The direction in which to walk past a mover on that side.
THRONG_HD Float2 way_past(const Approach& near, int side) {
  const Float2 left = left_of(near.ahead);
  const float aside =
      dot(left, side == 1 ? near.left_end : near.right_end) + mover_berth * to_real(side);
  const Float2 aimed = near.ahead * (near.gap + mover_berth) + left * aside;
  // In touch with it, the way is along its surface.
  const Float2 along = left_of(near.surface.normal) * to_real(-side);
  const float touching = max(1 - near.gap * (1 / mover_berth), 0.0F);
  const Float2 past = unit_or(unit_or(aimed, along) * (1 - touching) + along * touching, along);
  return unit_or(near.theirs + past * near.speed, left);
}

}  // namespace throng::kernels
