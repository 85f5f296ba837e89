#pragma once

// Goals of one's own. Every node lists its ways to the hubs near it, and a table holds the distance
// from each hub to each goal's hub. The least sum of the two falls along every way that it picks,
// so people need no memory of a route, and find one from wherever they have been pushed.

#include "kernels/stages/decide.hpp"

namespace throng::kernels {

/// The way to a hub counts for this much of its length, so that of hubs in line the furthest wins.
inline constexpr float road_discount = 0.97F;
/// A straight walk keeps this share of the radius from the corners that it passes.
inline constexpr float walk_width = 0.97F;

/// Hubs lie a little off the line to the goal. With room to spare, people take that line instead,
/// while it runs within about 20 degrees of their road.
template <class Real>
THRONG_HD Vec2<Real> straightened(Vec2<Real> road, Vec2<Real> straight, Real room) {
  const Real agreement = clamp((dot(road, straight) - 0.9F) * 16.0F, 0.0F, 1.0F);
  const Real weight = agreement * clamp(room * 2.0F - 0.8F, 0.0F, 1.0F);
  return unit_or(road + (straight - road) * weight, road);
}

/// The best road from `node`, or -1 if it has none.
template <class Int, class Mask>
THRONG_HD Int best_road(const Roadmap& map, Int node, Int row, Mask wanted) {
  const Int first_column = wrapping_multiply(row, map.hub_count);
  const Int end = gather(map.first_road + 1, node);
  Int road = gather(map.first_road, node);
  Int best = -1;
  decltype(to_real(node)) least = unreachable;
  for (Mask more = wanted && road < end; any(more); more = more && road < end) {
    const Int at = select(more, road, 0);
    const auto total = gather(map.roads, &Road::distance, at) * road_discount +
                       gather(map.to_go, first_column + gather(map.roads, &Road::hub, at));
    const Mask better = more && total < least;
    best = select(better, road, best);
    least = select(better, total, least);
    road = road + 1;
  }
  return best;
}

template <class Lanes, class Real = typename Lanes::Real>
THRONG_HD Bearing<Real> follow_roadmap(const Step& step, const Lanes& lanes, const Roadmap& map,
                                       typename Lanes::Mask wanted) {
  using Mask = typename Lanes::Mask;
  const Agents& agents = step.agents;
  const Graph& graph = step.routes.graphs[map.graph];
  const Vec2<Real> none{0.0F, 0.0F};
  const auto id = lanes.load(agents.id);
  const auto row = select(wanted, gather(step.routes.goal_rows, id), 0);
  const Vec2<Real> position = load(lanes, agents.position);
  const Vec2<Real> goal = gather(step.routes.spots, id);
  const Real radius = lanes.load(agents.radius);
  const WallHit<Real> wall{lanes.load(step.work.clearance), load(lanes, step.work.normal)};
  const Real room = wall.distance - radius;
  const Real remaining = length(goal - position);
  const Vec2<Real> straight = unit_or(goal - position, none);

  const auto node = node_at(graph.shape, graph.tiles, position);
  const auto road = best_road(map, node, row, wanted);
  const Vec2<Real> along{gather(map.roads, &Road::x, max(road, 0)),
                         gather(map.roads, &Road::y, max(road, 0))};
  Vec2<Real> way = past_wall(graph, node, select(road >= 0, along, none), position, wall, room);
  way = straightened(way, straight, room);

  Mask direct = false;
  if (const Mask near = wanted && remaining < map.last_stretch; any(near)) {
    // The line from the goal's hub to the goal is known to be open. It serves those for whom the
    // test of a straight walk fails, by a hair, all the way to that hub.
    const Vec2<Real> hub = gather(map.hubs, gather(map.goal_hubs, row));
    const Vec2<Real> off_line = offset_from_segment<Real>(
        position, hub, goal, 1.0F / max(dot(goal - hub, goal - hub), 1e-8F));
    direct = near && (length(off_line) < radius || remaining < room);
    direct =
        direct ||
        test_lanes(near && !direct, lanes.index(), id, [&](int slot, int who) THRONG_INLINE_LAMBDA {
          return is_straight_walk(step.grid.shape, step.wall_index, agents.position[slot],
                                  step.routes.spots[who], agents.radius[slot] * walk_width);
        });
    const Mask at_hub = near && road >= 0 && dot(along, along) == 0.0F;
    way = select(direct, straight, select(at_hub, unit_or(hub - position, none), way));
  }
  return {unless_caught(way, wall.normal, room < skirting_room, lanes.load(agents.stalled)),
          select(direct, remaining, unreachable)};
}

/// Completes `Decide` for those on a roadmap.
struct FollowRoadmap {
  static constexpr const char* name = "follow_roadmap";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    using Mask = typename Lanes::Mask;
    const Leg* legs = step.routes.legs;
    const auto own_leg = lanes.load(step.agents.leg);
    const auto leg = max(own_leg, 0);
    const Mask mine = own_leg >= 0 && gather(legs, &Leg::kind, leg) == Leg::by_roadmap;
    for_each_distinct(
        gather(legs, &Leg::field, leg), mine, [&](int map, Mask on_map) THRONG_INLINE_LAMBDA {
          const auto bearing = follow_roadmap(step, lanes, step.routes.roadmaps[map], on_map);
          const Mask arrived = has_arrived(bearing.remaining, gather(legs, &Leg::reach, leg),
                                           lanes.load(step.agents.speed), step.dt);
          store_where(on_map, lanes, step.work.desired, bearing.direction);
          store_where(on_map && arrived, lanes, step.work.arrived, typename Lanes::Int{1});
          face_newcomers(step.agents, lanes, bearing.direction, on_map);
        });
  }
};

}  // namespace throng::kernels
