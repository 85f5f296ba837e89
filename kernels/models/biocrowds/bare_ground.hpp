#pragma once

// Routes know nothing of the paint. In the paper, someone amid erased ground has no markers to lead
// them out, and someone who meets its edge head-on stops there. Few people are in either case, so
// the searches here are for one person at a time.

#include "kernels/models/biocrowds/markers.hpp"
#include "kernels/models/biocrowds/settings.hpp"
#include "kernels/space/wall_search.hpp"

namespace throng::kernels::biocrowds {

/// People look for markers in this many directions, on rings that each are wider than the last by
/// `ring_growth`: from 0.25 m to 27 m.
inline constexpr int look_directions = 16, look_rings = 22;
inline constexpr float first_ring = 0.25F, ring_growth = 1.25F;
/// People notice bare ground this many metres ahead. They then look for markers a range ahead:
/// straight on, and from `first_side_look` to 18 m to each side.
inline constexpr float edge_look = 0.75F, first_side_look = 0.5F;
inline constexpr int side_looks = 17;
/// Ground that is bare all round a goal has no end to get past. So someone who has turned aside for
/// this many seconds, queueing apart, no longer does, until they have made up `detour_lapse`. Each
/// metre with no bare ground ahead makes up `detour_recovery`.
inline constexpr float longest_detour = 20, detour_lapse = 2, detour_recovery = 0.25F;

/// Whether there are markers `distance` along `way`, where a body can get to.
THRONG_HD bool leads_to_markers(const Step& step, int slot, Float2 from, Float2 way, float distance,
                                float radius) {
  return !are_bare(step, from + way * distance, true) &&
         is_straight_walk(step.grid.shape, step.wall_index, site_of(step.agents, slot).at(from),
                          from + way * (distance + radius), 0);
}

/// The way for someone on bare ground: straight on across a narrow strip, else to the nearest
/// markers, turning as little as may be. With none in sight, they keep to their route.
THRONG_HD Float2 way_off_bare_ground(const Step& step, int slot) {
  const Float2 position = step.agents.position[slot];
  const Float2 desired = step.work.desired[slot];
  const Profile& profile = step.profiles[step.agents.profile[slot]];
  const bool walks = dot(desired, desired) > 0;
  if (walks && leads_to_markers(step, slot, position, desired,
                                setting(step, OneLane{slot}, &Settings::marker_range), 0)) {
    return desired;
  }
  const Float2 ahead = walks ? desired : step.agents.heading[slot];
  float distance = first_ring;
  for (int ring = 0; ring < look_rings; ++ring, distance *= ring_growth) {
    Float2 turn{1, 0};
    for (int k = 0; k <= look_directions / 2; ++k) {
      for (const float side : {-1.0F, 1.0F}) {
        const Float2 way = ahead * turn.x + left_of(ahead) * (turn.y * side);
        if (leads_to_markers(step, slot, position, way, distance, profile.radius)) {
          return way;
        }
      }
      turn = turn * 0.92387953F + left_of(turn) * 0.38268343F;
    }
  }
  return desired;
}

/// The way for someone with bare ground ahead: to the nearest place beside them from which there
/// are markers ahead again. Zero if they cannot get to one over marked ground.
THRONG_HD Float2 way_round_bare_ground(const Step& step, int slot) {
  const Float2 position = step.agents.position[slot];
  const Float2 desired = step.work.desired[slot];
  const Profile& profile = step.profiles[step.agents.profile[slot]];
  const float range = setting(step, OneLane{slot}, &Settings::marker_range);
  if (leads_to_markers(step, slot, position, desired, range, profile.radius)) {
    return desired;
  }
  int open_sides = 3;  // A bit each.
  float aside = first_side_look;
  for (int look = 0; look < side_looks && open_sides != 0; ++look, aside *= ring_growth) {
    for (const int side : {1, 2}) {
      const Float2 across = left_of(desired) * (side == 1 ? -1.0F : 1.0F);
      if ((open_sides & side) == 0 || !leads_to_markers(step, slot, position, across, aside, 0)) {
        open_sides &= ~side;
      } else if (leads_to_markers(step, slot, position + across * aside, desired, range,
                                  profile.radius)) {
        return aside > range ? across : unit_or(desired * range + across * aside, across);
      }
    }
  }
  return {0, 0};
}

/// Turns someone with bare ground ahead round it, and says whether they must halt instead.
THRONG_HD bool meet_bare_ground(const Step& step, int slot) {
  const Float2 way = way_round_bare_ground(step, slot);
  float& detour = step.agents.own[detour_column][slot];
  if (detour >= longest_detour) {
    detour = longest_detour + detour_lapse;
    return dot(way, step.work.desired[slot]) < 0.5F;
  }
  if (dot(way, way) == 0) {
    return true;
  }
  detour += step.agents.waited[slot] > 0 ? 0 : step.dt;
  step.work.desired.set(slot, way);
  return false;
}

/// Turns people off and round bare ground, and starts the sums over their markers.
struct HeedPaint {
  static constexpr const char* name = "heed_paint";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    using Real = typename Lanes::Real;
    using Mask = typename Lanes::Mask;
    const Mask mine = using_model(step, lanes, Settings::key) && lanes.active();
    const Vec2<Real> position = load(lanes, step.agents.position);
    const Vec2<Real> desired = load(lanes, step.work.desired);
    const Mask walks = mine && dot(desired, desired) > 0.0F;
    const Mask bare = are_bare(step, position, mine);
    const Mask barred = are_bare(step, position + desired * edge_look, walks && !bare);
    const auto slots = lanes.index();
    for_each_lane(bare, slots, slots, [&](int slot, int) THRONG_INLINE_LAMBDA {
      step.work.desired.set(slot, way_off_bare_ground(step, slot));
    });
    // Those who see no way round stop short of the edge, or the least nudge would put them over it.
    const Mask halts = test_lanes(barred, slots, slots, [&](int slot, int) THRONG_INLINE_LAMBDA {
      return meet_bare_ground(step, slot);
    });

    const Real detour = lanes.load(step.agents.own[detour_column]);
    if (const Mask recovers = walks && !bare && !barred && detour > 0.0F; any(recovers)) {
      const Real walked = max(dot(load(lanes, step.agents.velocity), desired), 0.0F) * step.dt;
      store_where(recovers, lanes, step.agents.own[detour_column],
                  max(detour - walked * detour_recovery, 0.0F));
    }

    const Claims& claims = own_scratch<Claims>(step);
    const Real range2 = square(setting(step, lanes, &Settings::marker_range));
    lanes.store(claims.range2,
                select(bare, Real{-1.0F}, select(walks && !halts, range2, Real{0.0F})));
    for (int* const column : {claims.x, claims.y, claims.weight}) {
      lanes.store(column, typename Lanes::Int{0});
    }
  }
};

}  // namespace throng::kernels::biocrowds
