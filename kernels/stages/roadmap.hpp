#pragma once

// Goals of one's own. Every node lists its ways to the hubs near it, and a table holds the distance
// from each hub to each goal's hub. The least sum of the two falls along every way that it picks,
// so people find a route from wherever they have been pushed.

#include "kernels/stages/decide.hpp"

namespace throng::kernels {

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

/// Roads draw two who meet back onto one line. So from `sidling_after` seconds without progress,
/// people bear right by this tangent in the first half of every period.
inline constexpr float sidling_after = 3, sidling_period = 3, sidling_slope = 2;
/// Someone who is pushed this far from the place where they have settled goes back to it. Metres.
inline constexpr float straying_distance = 0.6F;

template <class Real>
THRONG_HD Vec2<Real> unless_blocked(Vec2<Real> way, Real stalled) {
  const Real periods = (stalled - sidling_after) * (1 / sidling_period);
  return select(periods > 0.0F && periods - floor(periods) < 0.5F,
                unit_or(way - left_of(way) * sidling_slope, way), way);
}

/// The settled with a place to themselves who are no longer there, unless a mover is the cause.
template <class Lanes>
THRONG_HD auto have_strayed(const Step& step, const Lanes& lanes, typename Lanes::Mask settled) {
  const auto own = lanes.load(step.agents.row);
  const auto party =
      gather(step.routes.legs, &Leg::party, max(kernels::settled(lanes.load(step.agents.leg)), 0));
  const auto away = gather_point(step.routes.own_spots, own) - load(lanes, step.agents.position);
  const auto strayed = settled && party == Leg::no_party && length(away) > straying_distance;
  return step.movers.count == 0
             ? strayed
             : strayed && !(gather(step.movers.memories, &MoverMemory::homing_until, own) >
                            step.counters->step);
}

THRONG_HD TakenRoad best_road(const Roadmap& map, int node, int row) {
  const float* const to_go = map.to_go + static_cast<std::ptrdiff_t>(row) * map.hub_count;
  TakenRoad best{node, 0, 0, 0};
  float least = unreachable;
  for (int k = map.first_road[node]; k < map.first_road[node + 1]; ++k) {
    const Road& road = map.roads[k];
    if (const float total = road.distance * road_discount + to_go[road.hub]; total < least) {
      best = {node, 1, road.x, road.y};
      least = total;
    }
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
  const auto own = lanes.load(agents.row);

  const Vec2<Real> position = load(lanes, agents.position);
  const Vec2<Real> goal = gather_point(step.routes.own_spots, own);
  const Real radius = lanes.load(agents.radius);
  const WallHit<Real> wall{lanes.load(step.work.clearance), load(lanes, step.work.normal)};
  const Real room = wall.distance - radius;
  const Real remaining = length(goal - position);
  const Vec2<Real> straight = unit_or(goal - position, none);

  const auto node = node_at(graph.shape, graph.tiles, site_of(agents, lanes));

  TakenRoad* const taken = step.routes.taken_roads;
  const Mask moved_on = wanted && gather(taken, &TakenRoad::node, own) != node;
  for_each_lane(moved_on, own, node, [&](int person, int at) THRONG_INLINE_LAMBDA {
    taken[person] = best_road(map, at, step.routes.goal_rows[person]);
  });
  const Vec2<Real> along{gather(taken, &TakenRoad::x, own), gather(taken, &TakenRoad::y, own)};
  Vec2<Real> way = past_wall(graph, node, along, position, wall, room);
  way = straightened(way, straight, room);

  Mask direct = false;
  if (const Mask near = wanted && remaining < map.last_stretch; any(near)) {
    // The line from the goal's hub to the goal is known to be open. It serves those for whom the
    // test of a straight walk fails, by a hair, all the way to that hub.
    const auto row = select(near, gather(step.routes.goal_rows, own), 0);
    const Vec2<Real> hub = gather_point(map.hubs, gather(map.goal_hubs, row));
    const Vec2<Real> off_line = offset_from_segment<Real>(
        position, hub, goal, 1.0F / max(dot(goal - hub, goal - hub), 1e-8F));
    direct = near && (length(off_line) < radius || remaining < room);
    direct =
        direct ||
        test_lanes(
            near && !direct, lanes.index(), own, [&](int slot, int who) THRONG_INLINE_LAMBDA {
              return is_straight_walk(step.grid.shape, step.wall_index, site_of(agents, slot),
                                      step.routes.own_spots[who], agents.radius[slot] * walk_width);
            });
    const Mask at_hub =
        near && gather(taken, &TakenRoad::exists, own) == 1 && dot(along, along) == 0.0F;
    way = select(direct, straight, select(at_hub, unit_or(hub - position, none), way));
  }
  const Real stalled = lanes.load(agents.stalled);
  const auto may_try = room < skirting_room && free_to_try(step, lanes);
  return {unless_caught(unless_blocked(way, stalled), wall.normal, may_try, stalled),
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
    const auto leg = max(own_leg, kernels::settled(own_leg));
    const Mask on_roadmap = gather(legs, &Leg::kind, leg) == Leg::by_roadmap;
    const Mask mine = on_roadmap && own_leg >= 0;
    if (const Mask settled = on_roadmap && own_leg < 0; any(settled)) {
      store_where(have_strayed(step, lanes, settled), lanes, step.work.arrived,
                  typename Lanes::Int{-1});
    }
    for_each_distinct(
        gather(legs, &Leg::field, leg), mine, [&](int map, Mask on_map) THRONG_INLINE_LAMBDA {
          const auto bearing = follow_roadmap(step, lanes, step.routes.roadmaps[map], on_map);
          const Mask arrived = has_arrived(step, lanes, bearing, gather(legs, &Leg::reach, leg));
          store_where(on_map, lanes, step.work.desired, bearing.direction);
          store_where(on_map && arrived, lanes, step.work.arrived, typename Lanes::Int{1});
          face_newcomers(step.agents, lanes, bearing.direction, on_map);
        });
  }
};

}  // namespace throng::kernels
