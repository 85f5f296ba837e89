#pragma once

#include "kernels/maths/random.hpp"
#include "kernels/space/bodies.hpp"
#include "kernels/space/outline.hpp"
#include "kernels/space/route_graph.hpp"
#include "kernels/space/wall_search.hpp"
#include "kernels/stages/progress.hpp"

namespace throng::kernels {

template <class Real>
struct Bearing {
  Vec2<Real> direction;  ///< Unit vector, or zero for none.
  Real remaining;        ///< To the goal, where it is in view; else `unreachable`.
};

/// Within these gaps to a wall, in metres, those with no route back away from it, and those whose
/// route points into it by more than `blocked_cosine` go along it.
inline constexpr float backing_room = 0.15F, skirting_room = 0.05F, blocked_cosine = 0.5F;

/// A node's direction, adapted to someone beside a wall, who is not quite at the node.
template <class Real, class Int>
THRONG_HD Vec2<Real> past_wall(const Graph& graph, Int node, Vec2<Real> downhill,
                               Vec2<Real> position, const WallHit<Real>& wall, Real room) {
  // In a wedge or at the mouth of a slit there is no route.
  const Vec2<Real> way =
      select(dot(downhill, downhill) == 0.0F && room < backing_room, wall.normal, downhill);
  const auto blocked = room < skirting_room && dot(downhill, wall.normal) < -blocked_cosine;
  if (!any(blocked)) {
    return way;
  }
  // Left to slide, they could go round the end of a wall the other way than the node does.
  const Vec2<Real> wall_to_node =
      gather(graph.place, node) - position + wall.normal * wall.distance;
  const Real side = select(cross(wall_to_node, downhill) > 0.0F, Real{1.0F}, Real{-1.0F});
  return select(blocked, left_of(wall.normal) * side, way);
}

template <class Lanes, class Real = typename Lanes::Real>
THRONG_HD Bearing<Real> follow_field(const Routes& routes, const Leg& leg, Site<Real> site,
                                     const WallHit<Real>& wall, Real room,
                                     typename Lanes::Mask lanes) {
  const Field& field = routes.fields[leg.field];
  const Graph& graph = routes.graphs[field.graph];
  const Vec2<Real> position = site.position;
  const auto node = node_at(graph.shape, graph.tiles, site);
  // SIMD lanes lie along two rows of tiles, and the next lanes will want what follows in each.
  const auto prefetch_after = [&](int row) THRONG_INLINE_LAMBDA {
    constexpr int ahead = 32;
    prefetch(field.direction.x, row + ahead);
    prefetch(field.direction.y, row + ahead);
    prefetch(field.flags, row + ahead);
  };
  const RowSpan nodes = span_of(node);
  prefetch_after(nodes.low);
  prefetch_after(nodes.high);
  const Vec2<Real> downhill = gather(field.direction, node);
  const Vec2<Real> way = past_wall(graph, node, downhill, position, wall, room);
  const auto flags = gather(field.flags, node);
  const auto near = lanes && (flags & in_view) != 0;
  if (!any(near)) {
    return {way, unreachable};
  }
  // The goal's nearest point may be a door jamb. Unless the way to it is open, aim for the point
  // that this node is known to reach.
  const auto goal = locate(routes.edges + leg.first_edge, leg.edges, position);
  const Vec2<Real> offset = select(goal.winding == 0, goal.offset, Vec2<Real>{0.0F, 0.0F});
  const Real remaining = length(offset);
  const Vec2<Real> known = gather(graph.place, node) + downhill * gather(field.distance[0], node);
  const Vec2<Real> aim = select(remaining < room, offset * -1.0F, known - position);
  return {select((flags & at_hand) != 0, unit_or(aim, way), way),
          select(near, remaining, unreachable)};
}

template <class Real>
THRONG_HD Bearing<Real> go_straight(const Routes& routes, const Leg& leg, Vec2<Real> position) {
  const auto goal = locate(routes.edges + leg.first_edge, leg.edges, position);
  const Vec2<Real> none{0.0F, 0.0F};
  const Vec2<Real> to_goal = select(goal.winding == 0, goal.offset * -1.0F, none);
  return {unit_or(to_goal, none), length(to_goal)};
}

/// Those with no route turn along a wall that blocks them. Merely sliding, they would not see the
/// people whom they slide into.
template <class Real>
THRONG_HD Vec2<Real> along_wall(Vec2<Real> way, Vec2<Real> normal, Real room) {
  const Real side = select(cross(normal, way) >= 0.0F, Real{1.0F}, Real{-1.0F});
  return select(room < backing_room && dot(way, normal) < -0.1F, left_of(normal) * side, way);
}

/// From `position` to the person's own spot, or to the nearest of theirs in the parts of a goal.
template <class Lanes, class Real>
THRONG_HD Vec2<Real> offset_to_spot(const Step& step, const Lanes& lanes, const Leg& leg,
                                    Vec2<Real> position) {
  using Int = typename Lanes::Int;
  if (leg.kind == Leg::own_spot) {
    return gather_point(step.routes.own_spots, lanes.load(step.agents.row)) - position;
  }
  const Int pick =
      random_bits(step.seed, Purpose::spot, lanes.load(step.agents.id), 0) & (spots_per_part - 1);
  Vec2<Real> nearest{unreachable, 0.0F};
  for (int part = 0; part < leg.parts; ++part) {
    const Int spot = pick + (leg.first_spot + part * spots_per_part);
    const Vec2<Real> offset = gather_point(step.routes.spots, spot) - position;
    nearest = select(dot(offset, offset) < dot(nearest, nearest), offset, nearest);
  }
  return nearest;
}

/// Those who are this far outside their circle, as a share of its radius, head in at 45 degrees.
inline constexpr float circle_slack = 0.5F;

template <class Real>
THRONG_HD Bearing<Real> go_round(const Leg& leg, Vec2<Real> position) {
  const Vec2<Real> offset = position - broadcast<Real>(leg.centre);
  const Vec2<Real> outwards = unit_or(offset, Vec2<Real>{1.0F, 0.0F});
  const float radius = abs(leg.circle);
  const Real inwards = max(length(offset) - radius, 0.0F) / (radius * circle_slack);
  const Vec2<Real> mark = broadcast<Real>(leg.heading);
  return {unit_or(left_of(outwards) * (leg.circle / radius) - outwards * inwards, outwards),
          select(dot(offset, mark) > abs(cross(offset, mark)), Real{0.0F}, Real{unreachable})};
}

/// Those of `decided` who have only just entered face the way that they want to go.
template <class Lanes>
THRONG_HD void face_newcomers(const Agents& agents, const Lanes& lanes,
                              Vec2<typename Lanes::Real> desired, typename Lanes::Mask decided) {
  const auto heading = load(lanes, agents.heading);
  const auto newcomer = decided && dot(heading, heading) == 0.0F;
  if (any(newcomer)) {
    const auto first = unit_or(desired, load(lanes, agents.facing));
    store_where(newcomer, lanes, agents.heading, first);
    store_where(newcomer, lanes, agents.facing, first);
  }
}

/// Who may try along a wall; see progress.hpp. A rigid body in a queue would shove it aside.
template <class Lanes>
THRONG_HD auto free_to_try(const Step& step, const Lanes& lanes) {
  return !(having(step, lanes, Profile::stays_in_line) && lanes.load(step.agents.waited) > 0.0F);
}

/// Those whose own speed is above `orbiting_speed` metres a second could circle a point for ever,
/// as far from it as they go in `turning_time` seconds. Areas have less than `least_point_reach`
/// metres.
inline constexpr float orbiting_speed = 2.5F, turning_time = 0.35F, least_point_reach = 0.1F;

/// A runner must not step over a thin goal, and has reached a point that they are too fast to turn
/// to.
template <class Lanes, class Real = typename Lanes::Real>
THRONG_HD auto has_arrived(const Step& step, const Lanes& lanes, const Bearing<Real>& bearing,
                           Real reach) {
  const Real speed = lanes.load(step.agents.speed);
  auto misses = reach > least_point_reach && bearing.remaining < speed * turning_time;
  if (any(misses)) {
    misses = misses && lanes.load(step.agents.top_speed) > orbiting_speed &&
             dot(load(lanes, step.agents.heading), bearing.direction) < 0.5F;
  }
  return misses || bearing.remaining <= max(speed * (0.5F * step.dt), reach);
}

/// Finds the nearest wall, the desired direction, and whether the leg is done. Legs over a roadmap
/// are left to `FollowRoadmap`, those over the streets to `Roam`, and guides to `FollowGuide`.
struct Decide {
  static constexpr const char* name = "decide";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    (*this)(step, lanes, lanes);
  }

  /// The work goes to the slots of `binned`.
  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes, const Lanes& binned) const {
    using Real = typename Lanes::Real;
    using Mask = typename Lanes::Mask;
    const Agents& agents = step.agents;
    const Vec2<Real> none{0.0F, 0.0F};
    const Site<Real> site = site_of(agents, lanes);
    const Vec2<Real> position = site.position;
    const WallHit<Real> wall =
        nearest_wall(step.grid.shape, step.wall_index, site, Real{sight_of_walls}, Mask{true});
    const Real room = wall.distance - lanes.load(agents.radius);

    Vec2<Real> desired = none;
    typename Lanes::Int arrived = 0;
    const auto legs = lanes.load(agents.leg);
    Mask decided = true;
    if (step.routes.roadmap_count > 0 || step.streets.corners != nullptr ||
        step.routes.pieces != nullptr) {
      const auto kind = gather(step.routes.legs, &Leg::kind, max(legs, 0));
      decided =
          legs < 0 || (kind != Leg::by_roadmap && kind != Leg::roaming && kind != Leg::guided);
    }
    for_each_distinct(legs, decided && legs >= 0, [&](int index, Mask on_leg) THRONG_INLINE_LAMBDA {
      const Leg& leg = step.routes.legs[index];
      Bearing<Real> bearing{broadcast<Real>(leg.heading), unreachable};
      if (leg.kind == Leg::down_field) {
        bearing = follow_field<Lanes>(step.routes, leg, site, wall, room, on_leg);
        if (const Mask touching = room < skirting_room; any(touching)) {
          bearing.direction =
              unless_caught(bearing.direction, wall.normal, touching && free_to_try(step, lanes),
                            lanes.load(agents.stalled));
        }
      } else if (leg.kind == Leg::straight_to_goal) {
        bearing = go_straight(step.routes, leg, position);
      } else if (leg.kind == Leg::circling) {
        bearing = go_round(leg, position);
      } else if (leg.kind != Leg::straight_on) {
        const Vec2<Real> to_spot = offset_to_spot(step, lanes, leg, position);
        bearing = {unit_or(to_spot, none), length(to_spot)};
      }
      if (!leg.has_outline() && leg.kind != Leg::own_spot) {
        bearing.direction = along_wall(bearing.direction, wall.normal, room);
      }
      desired = select(on_leg, bearing.direction, desired);
      arrived = select(on_leg && has_arrived(step, lanes, bearing, Real{leg.reach}), 1, arrived);
    });

    store(binned, step.work.desired, desired);
    binned.store(step.work.clearance, wall.distance);
    store(binned, step.work.normal, wall.normal);
    binned.store(step.work.arrived, arrived);
    const Real give = give_of(lanes.load(agents.radius), length(load(lanes, agents.velocity)));
    binned.store(step.work.give, select(legs >= 0, give, Real{0.0F}));
    face_newcomers(agents, lanes, desired, decided);
  }
};

}  // namespace throng::kernels
