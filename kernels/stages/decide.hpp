#pragma once

#include "kernels/bodies.hpp"
#include "kernels/maths/random.hpp"
#include "kernels/progress.hpp"
#include "kernels/route_graph.hpp"
#include "kernels/wall_search.hpp"

namespace throng::kernels {

template <class Real>
struct Bearing {
  Vec2<Real> direction;  ///< Unit vector, or zero for none.
  Real remaining;        ///< To the goal, where it is in view; else `unreachable`.
};

/// From the nearest point of a leg's goal to `point`; zero inside the goal.
template <class Lanes>
THRONG_HD Vec2<typename Lanes::Real> offset_from_goal(const Routes& routes, const Leg& leg,
                                                      Vec2<typename Lanes::Real> point) {
  using Real = typename Lanes::Real;
  Vec2<Real> nearest{0.0F, 0.0F};
  Real nearest2 = unreachable;
  typename Lanes::Int winding = 0;
  for (int k = 0; k < leg.edges; ++k) {
    const Segment& edge = routes.edges[leg.first_edge + k];
    const Vec2<Real> a{edge.ax, edge.ay};
    const Vec2<Real> b{edge.bx, edge.by};
    const Vec2<Real> offset = offset_from_segment<Real>(point, a, b, edge.inverse_length2);
    nearest = select(dot(offset, offset) < nearest2, offset, nearest);
    nearest2 = min(dot(offset, offset), nearest2);
    const Real side = cross(b - a, point - a);
    winding = select(a.y <= point.y && b.y > point.y && side > 0.0F, winding + 1, winding);
    winding = select(b.y <= point.y && a.y > point.y && side < 0.0F, winding - 1, winding);
  }
  return select(winding == 0, nearest, Vec2<Real>{0.0F, 0.0F});
}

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
THRONG_HD Bearing<Real> follow_field(const Routes& routes, const Leg& leg, Vec2<Real> position,
                                     const WallHit<Real>& wall, Real room,
                                     typename Lanes::Mask lanes) {
  const Field& field = routes.fields[leg.field];
  const Graph& graph = routes.graphs[field.graph];
  const auto node = node_at(graph.shape, graph.tiles, position);
  const Vec2<Real> downhill = gather(field.direction, node);
  const Vec2<Real> way = past_wall(graph, node, downhill, position, wall, room);
  const auto flags = gather(field.flags, node);
  const auto near = lanes && (flags & in_view) != 0;
  if (!any(near)) {
    return {way, unreachable};
  }
  // The goal's nearest point may be a door jamb. Unless the way to it is open, aim for the point
  // that this node is known to reach.
  const Vec2<Real> offset = offset_from_goal<Lanes>(routes, leg, position);
  const Real remaining = length(offset);
  const Vec2<Real> known = gather(graph.place, node) + downhill * gather(field.distance[0], node);
  const Vec2<Real> aim = select(remaining < room, offset * -1.0F, known - position);
  return {select((flags & at_hand) != 0, unit_or(aim, way), way),
          select(near, remaining, unreachable)};
}

/// Those with no route turn along a wall that blocks them. Merely sliding, they would not see the
/// people whom they slide into.
template <class Real>
THRONG_HD Vec2<Real> along_wall(Vec2<Real> way, Vec2<Real> normal, Real room) {
  const Real side = select(cross(normal, way) >= 0.0F, Real{1.0F}, Real{-1.0F});
  return select(room < backing_room && dot(way, normal) < -0.1F, left_of(normal) * side, way);
}

/// From `position` to the person's own spot, or to the nearest of theirs in the parts of a goal.
template <class Int, class Real>
THRONG_HD Vec2<Real> offset_to_spot(const Step& step, const Leg& leg, Int id, Vec2<Real> position) {
  const Int pick = leg.kind == Leg::own_spot
                       ? id
                       : random_bits(step.seed, Purpose::spot, id, 0) & (spots_per_part - 1);
  Vec2<Real> nearest{unreachable, 0.0F};
  for (int part = 0; part < leg.parts; ++part) {
    const Int spot = pick + (leg.first_spot + part * spots_per_part);
    const Vec2<Real> offset = Vec2<Real>{gather(step.routes.spots, &Float2::x, spot),
                                         gather(step.routes.spots, &Float2::y, spot)} -
                              position;
    nearest = select(dot(offset, offset) < dot(nearest, nearest), offset, nearest);
  }
  return nearest;
}

/// Finds the nearest wall, the desired direction, and whether the leg is done.
struct Decide {
  static constexpr const char* name = "decide";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    using Real = typename Lanes::Real;
    using Mask = typename Lanes::Mask;
    const Agents& agents = step.agents;
    const Vec2<Real> none{0.0F, 0.0F};
    const Vec2<Real> position = load(lanes, agents.position);
    const WallHit<Real> wall =
        nearest_wall(step.grid.shape, step.wall_index, position, Real{sight_of_walls}, Mask{true});
    const Real room = wall.distance - lanes.load(agents.radius);
    // A runner must not step over a thin goal.
    const Real half_stride = lanes.load(agents.speed) * (0.5F * step.dt);

    Vec2<Real> desired = none;
    typename Lanes::Int arrived = 0;
    const auto legs = lanes.load(agents.leg);
    for_each_distinct(legs, legs >= 0, [&](int index, Mask on_leg) THRONG_INLINE_LAMBDA {
      const Leg& leg = step.routes.legs[index];
      Bearing<Real> bearing{broadcast<Real>(leg.heading), unreachable};
      if (leg.kind == Leg::down_field) {
        bearing = follow_field<Lanes>(step.routes, leg, position, wall, room, on_leg);
        if (const Mask touching = room < skirting_room; any(touching)) {
          bearing.direction =
              unless_caught(bearing.direction, wall.normal, touching, lanes.load(agents.stalled));
        }
      } else if (leg.kind != Leg::straight_on) {
        const Vec2<Real> to_spot = offset_to_spot(step, leg, lanes.load(agents.id), position);
        bearing = {unit_or(to_spot, none), length(to_spot)};
      }
      if (leg.kind == Leg::straight_on || leg.kind == Leg::spread) {
        bearing.direction = along_wall(bearing.direction, wall.normal, room);
      }
      desired = select(on_leg, bearing.direction, desired);
      arrived = select(on_leg && bearing.remaining <= max(half_stride, leg.reach), 1, arrived);
    });

    store(lanes, step.work.desired, desired);
    lanes.store(step.work.clearance, wall.distance);
    store(lanes, step.work.normal, wall.normal);
    lanes.store(step.work.arrived, arrived);
    const Real give = give_of(lanes.load(agents.radius), length(load(lanes, agents.velocity)));
    lanes.store(step.work.give, select(legs >= 0, give, Real{0.0F}));

    const Vec2<Real> heading = load(lanes, agents.heading);
    const Mask newcomer = dot(heading, heading) == 0.0F;
    if (any(newcomer)) {
      const Vec2<Real> facing = load(lanes, agents.facing);
      const Vec2<Real> first = unit_or(desired, facing);
      store(lanes, agents.heading, select(newcomer, first, heading));
      store(lanes, agents.facing, select(newcomer, first, facing));
    }
  }
};

}  // namespace throng::kernels
