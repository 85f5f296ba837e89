#pragma once

// Someone amid erased ground has no markers to lead them out, and in the paper would stand there
// for ever. Few people are on such ground, so this is for one person at a time.

#include "kernels/biocrowds/markers.hpp"
#include "kernels/wall_search.hpp"

namespace throng::kernels::biocrowds {

/// People look for markers in this many directions, on rings that each are wider than the last by
/// `ring_growth`: from 0.25 m to 27 m.
inline constexpr int look_directions = 16, look_rings = 22;
inline constexpr float first_ring = 0.25F, ring_growth = 1.25F;

/// Whether there are markers `distance` along `way`, where a body can get to.
THRONG_HD bool leads_to_markers(const Step& step, Float2 from, Float2 way, float distance,
                                float radius) {
  return !are_bare(step, from + way * distance, true) &&
         is_straight_walk(step.grid.shape, step.wall_index, from, from + way * (distance + radius),
                          0);
}

/// The way for someone on bare ground: straight on across a narrow strip, else to the nearest
/// markers, turning as little as may be. With none in sight, they keep to their route.
THRONG_HD Float2 way_off_bare_ground(const Step& step, int slot) {
  const Float2 position = step.agents.position[slot];
  const Float2 desired = step.work.desired[slot];
  const Profile& profile = step.profiles[step.agents.profile[slot]];
  const bool walks = dot(desired, desired) > 0;
  if (walks && leads_to_markers(step, position, desired, profile.marker_range, 0)) {
    return desired;
  }
  const Float2 ahead = walks ? desired : step.agents.heading[slot];
  float distance = first_ring;
  for (int ring = 0; ring < look_rings; ++ring, distance *= ring_growth) {
    Float2 turn{1, 0};
    for (int k = 0; k <= look_directions / 2; ++k) {
      for (const float side : {-1.0F, 1.0F}) {
        const Float2 way = ahead * turn.x + left_of(ahead) * (turn.y * side);
        if (leads_to_markers(step, position, way, distance, profile.radius)) {
          return way;
        }
      }
      turn = turn * 0.92387953F + left_of(turn) * 0.38268343F;
    }
  }
  return desired;
}

/// Turns those of `mine` who are on bare ground towards markers, and says who they are.
template <class Lanes>
THRONG_HD auto leave_bare_ground(const Step& step, const Lanes& lanes, typename Lanes::Mask mine) {
  const auto bare = are_bare(step, load(lanes, step.agents.position), mine && lanes.active());
  for_each_lane(bare, lanes.index(), lanes.index(), [&](int slot, int) THRONG_INLINE_LAMBDA {
    step.work.desired.set(slot, way_off_bare_ground(step, slot));
  });
  return bare;
}

}  // namespace throng::kernels::biocrowds
