#pragma once

// What minds do in every step.

#include "kernels/features/minds/thinker.hpp"
#include "kernels/stages/decide.hpp"

namespace throng::kernels::minds {

/// Those who walk to an aim halt this near to it. Metres.
inline constexpr float aim_reach = 0.15F;
/// People start to swerve this far before an obstacle's berth, and not at all against a wall that
/// is nearer than the second. Metres.
inline constexpr float swerving_range = 2, swerving_room = 0.3F;
/// No wall but a door that has just shut is this near to a centre, as a share of the radius.
inline constexpr float pinched = 0.8F;
/// The tangent of the greatest turn, for each metre of berth (Pelechano 2007, eq. 3).
inline constexpr float swerving_weight = 1.4F;

template <class Real>
THRONG_HD Vec2<Real> swerved(Vec2<Real> way, Vec2<Real> to_obstacle, Real berth, Real room) {
  const Real left = cross(way, to_obstacle);
  const Real in_line = max(1.0F - abs(left) / max(berth, 0.1F), 0.0F);
  const Real nearness =
      clamp(1.0F - (length(to_obstacle) - berth) * (1 / swerving_range), 0.0F, 1.0F);
  const Real turn =
      swerving_weight * berth * in_line * nearness * clamp(room * (1 / swerving_room), 0.0F, 1.0F);
  const Real leftwards =
      select(dot(way, to_obstacle) > 0.0F, select(left > 0.0F, -turn, turn), Real{0.0F});
  return unit_or(way + left_of(way) * leftwards, way);
}

/// Puts each person's course in place of the direction of their leg.
struct ApplyIntent {
  static constexpr const char* name = "apply_intent";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    using Real = typename Lanes::Real;
    using Int = typename Lanes::Int;
    using Mask = typename Lanes::Mask;
    const Minds& all = step.minds;
    const Agents& agents = step.agents;
    const Vec2<Real> none{0.0F, 0.0F};
    const Int row = lanes.load(agents.row);
    // The facings of frame 0 are decided before there has been a `think`.
    const Int cue = step.counters->step > 0 ? lanes.load(step.scratch.cues)
                                            : cue_of(gather(all.orders, &Order::course, row),
                                                     gather(all.orders, &Order::sign, row));
    const Int course = shift_right<1>(cue) + Order::unborn;
    const Int leg = lanes.load(agents.leg);
    const Vec2<Real> position = load(lanes, agents.position);
    const WallHit<Real> wall{lanes.load(step.work.clearance), load(lanes, step.work.normal)};
    const Real room = wall.distance - lanes.load(agents.radius);
    Vec2<Real> desired = load(lanes, step.work.desired);

    if (const Mask routed = course >= 0 && leg >= 0; any(routed)) {
      desired = along_ways(step, lanes, routed, max(course, 0), desired, wall, room);
    }
    const auto point = [&](Float2 Mind::*member, Mask wanted) THRONG_INLINE_LAMBDA {
      const Int word =
          wrapping_multiply(select(wanted, row, Int{0}), static_cast<int>(sizeof(Mind) / 4));
      return Vec2<Real>{gather(&(all.minds->*member).x, word),
                        gather(&(all.minds->*member).y, word)};
    };
    if (const Mask aims = course == Order::to_aim; any(aims)) {
      const Vec2<Real> to_aim = point(&Mind::aim, aims) - position;
      desired =
          select(aims, select(dot(to_aim, to_aim) > square(aim_reach), unit_or(to_aim, none), none),
                 desired);
    }
    if (Mask swerves = (cue & 1) != 0; any(swerves)) {
      // A berth may cover the only door.
      swerves = swerves && !is_on_trial(lanes.load(agents.stalled));
      const Real berth = gather(all.minds, &Mind::berth, select(swerves, row, Int{0}));
      desired =
          select(swerves, swerved(desired, point(&Mind::obstacle, swerves) - position, berth, room),
                 desired);
    }
    const Mask stands = course == Order::stand;
    desired = select(stands || course == Order::barred, none, desired);
    // A door has shut on them.
    store(lanes, step.work.desired,
          select(wall.distance < lanes.load(agents.radius) * pinched, wall.normal, desired));
    // Those who stand of their own will, or lie, are not stuck and do not arrive.
    if (const Mask rests = stands || (leg == all.idle_leg && course != Order::to_aim); any(rests)) {
      store_where(rests, lanes, agents.stalled, Real{0.0F});
      store_where(rests, lanes, step.work.arrived, Int{0});
    }
    // Those with nowhere to go would all face east.
    if (const Mask idles = course == Order::unborn && leg == all.idle_leg; any(idles)) {
      const Int id = lanes.load(agents.id);
      const Vec2<Real> any_way{random_unit(step.seed, Purpose::wander_x, id, 0) - 0.5F,
                               random_unit(step.seed, Purpose::wander_y, id, 0) - 0.5F};
      const Vec2<Real> way = unit_or(any_way, Vec2<Real>{1.0F, 0.0F});
      store_where(idles, lanes, agents.heading, way);
      store_where(idles, lanes, agents.facing, way);
    }
  }

  /// Those who have left their way's cell think again in the next step.
  template <class Lanes, class Real = typename Lanes::Real, class Int = typename Lanes::Int>
  THRONG_HD static Vec2<Real> along_ways(const Step& step, const Lanes& lanes,
                                         typename Lanes::Mask routed, Int way, Vec2<Real> desired,
                                         const WallHit<Real>& wall, Real room) {
    using Mask = typename Lanes::Mask;
    const Minds& all = step.minds;
    const Vec2<Real> position = load(lanes, step.agents.position);
    for_each_distinct(
        gather(all.ways, &Way::graph, way), routed,
        [&](int index, Mask on_graph) THRONG_INLINE_LAMBDA {
          const Graph& graph = step.routes.graphs[index];
          const Int node = node_at(graph.shape, graph.tiles, site_of(step.agents, lanes));
          const Int cell = gather(all.rooms[index].cells, node);
          const Mask inside = on_graph && cell == gather(all.ways, &Way::cell, way);
          const Int entry = select(
              inside, gather(all.ways, &Way::first, way) + gather(all.rooms[index].locals, node),
              Int{0});
          const Int word = gather(all.directions.words, entry);
          Vec2<Real> downhill = past_wall(graph, node, unpacked(word), position, wall, room);
          if (const Mask touching = room < skirting_room; any(touching)) {
            downhill = unless_caught(downhill, wall.normal, touching && free_to_try(step, lanes),
                                     lanes.load(step.agents.stalled));
          }
          desired = select(inside && word != 0, downhill, desired);
          if (const Mask strayed = on_graph && !inside && cell >= 0; any(strayed)) {
            const Int row = wrapping_multiply(way, static_cast<int>(sizeof(Way) / 4));
            const Vec2<Real> onward{gather(&all.ways->onward.x, row),
                                    gather(&all.ways->onward.y, row)};
            desired = select(strayed && cell == gather(all.ways, &Way::to, way), onward, desired);
            for_each_lane(lanes.active() && strayed, lanes.load(step.agents.row), way,
                          [&](int own, int /*way*/) { all.orders[own].sign |= Order::urgent; });
          }
        });
    return desired;
  }
};

/// Nothing moves the fallen.
struct LieStill {
  static constexpr const char* name = "lie_still";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    using Real = typename Lanes::Real;
    if (const auto lies = lanes.load(step.agents.radius) <= lying_radius; any(lies)) {
      store_where(lies, lanes, step.work.move, Vec2<Real>{0.0F, 0.0F});
    }
  }
};

}  // namespace throng::kernels::minds
