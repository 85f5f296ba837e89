#include <limits>
#include <map>

#include "reference/chance.hpp"
#include "reference/movers.hpp"
#include "reference/stages.hpp"

namespace throng::reference {
namespace {

using kernels::Leg;

struct Way {
  Vec direction;
  double remaining = std::numeric_limits<double>::infinity();
};

/// The direction of the node at `place`, for someone who may be caught on a wall near it.
Vec beside_wall(Vec downhill, Vec place, const Agent& agent, Judge& judge) {
  const double room = agent.clearance - agent.radius;
  if (downhill == Vec{} && judge.shorter(room, 0.15)) {
    return agent.normal;
  }
  if (judge.shorter(room, 0.05) &&
      judge.less(inner(downhill, agent.normal), -0.5, 10 * judge.coarse())) {
    const Vec wall = agent.position - agent.clearance * agent.normal;
    return (judge.shorter(0, outer(place - wall, downhill)) ? 1 : -1) *
           agent.normal.perpendicular();
  }
  return downhill;
}

/// From 15 s on, someone stalled at a wall tries along it for 1.5 s in every 6, each way in turn.
Way unless_trying(const Setting& setting, Way way, const Agent& agent, Judge& judge) {
  const bool queues =
      setting.profile(agent).is(kernels::Profile::stays_in_line) && agent.waited > 0;
  if (!queues && agent.stalled > 14 && judge.shorter(agent.clearance - agent.radius, 0.05)) {
    const double into_cycle = std::fmod(agent.stalled - 3, 12);
    if (judge.less(std::abs(std::fmod(into_cycle, 6) - 0.75), 0.75, 1e-4)) {
      way.direction = (into_cycle < 6 ? 1 : -1) * agent.normal.perpendicular();
    }
    judge.doubt_if(std::fmod(into_cycle, 6) > 6 - 1e-4);
  }
  return way;
}

Way follow_field(const Setting& setting, const Jams& jams, const Leg& leg, const Agent& agent,
                 Judge& judge) {
  const bake::Routes& routes = setting.scene.routes;
  const auto& [graph, field] = item(routes.fields, leg.field);
  const std::size_t node = setting.node_under(graph, agent.position, judge);
  const std::vector<Vec>& rerouted = item(jams.fields, leg.field).direction;
  const Vec downhill =
      rerouted.empty() ? Vec{field.direction_x[node], field.direction_y[node]} : rerouted[node];
  const Vec place = widen(item(routes.graphs, graph).graph.place(node));
  const double room = agent.clearance - agent.radius;
  Way way{beside_wall(downhill, place, agent, judge)};
  if ((field.flags[node] & kernels::in_view) != 0) {
    const Vec nearest = nearest_goal_point(routes, leg, agent.position, judge);
    way.remaining = (nearest - agent.position).norm();
    if ((field.flags[node] & kernels::at_hand) != 0) {
      const Vec aim =
          judge.shorter(way.remaining, room) ? nearest : place + field.distance[node] * downhill;
      way.direction = judge.direction(aim - agent.position, way.direction, 0.1);
    }
  }
  return unless_trying(setting, way, agent, judge);
}

/// The direction of the shortest of a node's roads, if it has any.
std::optional<Vec> shortest_road(const nav::Roadmap& map, std::size_t node, int row, Judge& judge) {
  std::multimap<double, Vec> roads;
  for (int k = map.first_road[node]; k < map.first_road[node + 1]; ++k) {
    const kernels::Road& road = item(map.roads, k);
    const double onward = item(map.to_go, row * static_cast<int>(map.hubs.size()) + road.hub);
    if (onward < 1e9) {
      roads.emplace(0.97 * road.distance + onward, Vec{road.x, road.y});
    }
  }
  if (roads.empty()) {
    return std::nullopt;
  }
  judge.doubt_if(roads.size() > 1 &&
                 std::next(roads.begin())->first < roads.begin()->first * (1 + 1e-6));
  return roads.begin()->second;
}

/// From 3 s without progress on, someone on a roadmap bears right for 1.5 s in every 3.
Way unless_blocked(const Setting& setting, Way way, const Agent& agent, Judge& judge) {
  if (agent.stalled > 2.5 &&
      judge.less(std::abs(std::fmod(agent.stalled + 0.75, 3) - 1.5), 0.75, 1e-4)) {
    way.direction = (way.direction - 2 * way.direction.perpendicular()) / std::sqrt(5.0);
  }
  return unless_trying(setting, way, agent, judge);
}

bool has_strayed(const Setting& setting, const Agent& agent, int step, Judge& judge) {
  const bake::Routes& routes = setting.scene.routes;
  const Leg& leg = item(routes.legs, -1 - agent.leg);
  return leg.kind == Leg::by_roadmap && leg.party == Leg::no_party && agent.homing_until <= step &&
         judge.shorter(0.6, (widen(item(routes.own_spots, agent.id)) - agent.position).norm());
}

Way follow_roadmap(const Setting& setting, const Leg& leg, const Agent& agent, Judge& judge) {
  const bake::Routes& routes = setting.scene.routes;
  const auto& [graph, map] = item(routes.roadmaps, leg.field);
  const int row = item(routes.goal_rows, agent.id);
  const Vec goal = widen(item(routes.own_spots, agent.id));
  const Vec hub = widen(item(map.hubs, item(map.goal_hubs, row)));
  const Vec straight = judge.direction(goal - agent.position, {});
  const double distance = (goal - agent.position).norm();
  const bool near = judge.shorter(distance, map.last_stretch);
  if (near && (judge.shorter((closest_point(hub, goal, agent.position) - agent.position).norm(),
                             agent.radius) ||
               setting.is_open(agent.position, goal, 0.97 * agent.radius, judge))) {
    return unless_blocked(setting, {straight, distance}, agent, judge);
  }
  const std::size_t node = setting.node_under(graph, agent.position, judge);
  const std::optional<Vec> road = shortest_road(map, node, row, judge);
  Vec way = beside_wall(road.value_or(Vec{}), widen(item(routes.graphs, graph).graph.place(node)),
                        agent, judge);
  const double weight = saturate(16 * (inner(way, straight) - 0.9)) *
                        saturate(2 * (agent.clearance - agent.radius - 0.4));
  way = judge.direction((1 - weight) * way + weight * straight, {});
  return unless_blocked(setting,
                        {near && road == Vec{} ? judge.direction(hub - agent.position, {}) : way},
                        agent, judge);
}

Way circle(const Leg& leg, const Agent& agent, Judge& judge) {
  const Vec offset = agent.position - widen(leg.centre);
  const Vec outward = judge.direction(offset, {1, 0});
  const double inward = std::atan(2 * std::max(offset.norm() / std::abs(leg.circle) - 1, 0.0));
  Way way{std::copysign(std::cos(inward), leg.circle) * outward.perpendicular() -
          std::sin(inward) * outward};
  if (judge.shorter(std::abs(outer(offset, widen(leg.heading))),
                    inner(offset, widen(leg.heading)))) {
    way.remaining = 0;
  }
  return way;
}

Way go_to_spot(const Setting& setting, const Leg& leg, const Agent& agent, Judge& judge) {
  const std::uint32_t draw = draw_word(setting.seed, Stream::spot, agent.id, 0);
  const int pick =
      leg.kind == Leg::own_spot ? agent.id : static_cast<int>(draw % kernels::spots_per_part);
  Way way;
  const bake::Routes& routes = setting.scene.routes;
  const auto& spots = leg.kind == Leg::own_spot ? routes.own_spots : routes.spots;
  for (int part = 0; part < leg.parts; ++part) {
    const int spot = leg.first_spot + part * kernels::spots_per_part + pick;
    const Vec offset = widen(item(spots, spot)) - agent.position;
    if (judge.shorter(offset.norm(), way.remaining)) {
      way = {judge.direction(offset, {}), offset.norm()};
    }
  }
  return way;
}

}  // namespace

Vec nearest_goal_point(const bake::Routes& routes, const Leg& leg, Vec point, Judge& judge) {
  std::vector<Vec> candidates;
  double angle = 0;  // That the outline subtends: a whole turn for each area round the point.
  for (int k = 0; k < leg.edges; ++k) {
    const kernels::Segment& edge = item(routes.edges, leg.first_edge + k);
    const Vec a = Vec{edge.ax, edge.ay} - point;
    const Vec b = Vec{edge.bx, edge.by} - point;
    angle += std::atan2(outer(a, b), inner(a, b));
    candidates.push_back(closest_point(edge, point));
  }
  const auto distance = [&](Vec other) { return (other - point).norm(); };
  const Vec nearest = *std::min_element(candidates.begin(), candidates.end(),
                                        [&](Vec a, Vec b) { return distance(a) < distance(b); });
  judge.doubt_if(distance(nearest) < judge.coarse());
  if (angle > 3) {
    return point;
  }
  for (const Vec other : candidates) {
    judge.doubt_if(distance(other) < distance(nearest) + judge.coarse() &&
                   (other - nearest).norm() > judge.coarse());
  }
  return nearest;
}

Vec adapted_to_walls(const Setting& setting, Vec downhill, Vec place, const Agent& agent,
                     Judge& judge) {
  return unless_trying(setting, {beside_wall(downhill, place, agent, judge)}, agent, judge)
      .direction;
}

void decide(const Setting& setting, State& state) {
  const std::vector<MovingShape> movers = movers_after(setting, state.crowd.step);
  update_agents(setting, state.crowd.agents, [&](Agent agent, Judge& judge) {
    constexpr double furthest = 1.49;
    agent.clearance = furthest;
    agent.normal = agent.desired = {};
    agent.arrived = 0;
    agent.give = 0;
    const auto wall = setting.nearest_wall_point(agent.position, furthest + setting.coarse, judge);
    if (wall && judge.shorter((agent.position - *wall).norm(), furthest)) {
      agent.clearance = (agent.position - *wall).norm();
      agent.normal = (agent.position - *wall) / agent.clearance;
    }
    if (agent.leg >= 0) {
      const Leg& leg = item(setting.scene.routes.legs, agent.leg);
      Way way{widen(leg.heading)};
      if (leg.kind == Leg::down_field) {
        way = follow_field(setting, state.jams, leg, agent, judge);
      } else if (leg.kind == Leg::straight_to_goal) {
        const Vec to_goal =
            nearest_goal_point(setting.scene.routes, leg, agent.position, judge) - agent.position;
        way = {judge.direction(to_goal, {}), to_goal.norm()};
      } else if (leg.kind == Leg::by_roadmap) {
        way = follow_roadmap(setting, leg, agent, judge);
      } else if (leg.kind == Leg::roaming) {
        way = {wander(setting, state, agent, judge)};
      } else if (leg.kind == Leg::guided) {
        way = {follow_guide(setting, state.crowd.step, agent, judge)};
      } else if (leg.kind == Leg::circling) {
        way = circle(leg, agent, judge);
      } else if (leg.kind != Leg::straight_on) {
        way = go_to_spot(setting, leg, agent, judge);
      }
      agent.desired = way.direction;
      const bool has_route =
          leg.has_outline() || leg.kind == Leg::own_spot || leg.kind == Leg::by_roadmap ||
          (leg.kind == Leg::roaming && item(state.features.walks, agent.id).goal >= 0);
      if (!has_route && judge.shorter(agent.clearance - agent.radius, 0.15) &&
          judge.less(inner(way.direction, agent.normal), -0.1, 10 * judge.coarse())) {
        const bool clockwise =
            judge.less(outer(agent.normal, way.direction), 0, 10 * judge.coarse());
        agent.desired = (clockwise ? -1 : 1) * agent.normal.perpendicular();
      }
      const double reach = std::max<double>(leg.reach, agent.speed * setting.dt / 2);
      agent.arrived = judge.shorter(reach, way.remaining) ? agent.arrived : 1;
      if (agent.top_speed > 2.5 && leg.reach > 0.1F &&
          judge.shorter(way.remaining, 0.35 * agent.speed) &&
          judge.less(inner(agent.heading, way.direction), 0.5, 10 * judge.coarse())) {
        agent.arrived = 1;  // They are too fast to turn to the point.
      }
      agent.give = 0.38 * agent.radius * saturate(1 - agent.velocity.norm() / 1.2);
    } else if (has_strayed(setting, agent, state.crowd.step, judge)) {
      agent.arrived = -1;
    }
    if (agent.heading == Vec{}) {
      agent.heading = agent.facing = judge.direction(agent.desired, agent.facing);
    }
    if (!state.features.mind_state.orders.empty()) {
      agent = heed(setting, state.features, agent, judge);
    }
    return agent;
  });
  if (setting.scene.streets.has_groups) {
    keep_together(setting, state);
  }
  if (!state.commands.empty()) {
    obey(state);
  }
  update_agents(setting, state.crowd.agents, [&](const Agent& agent, Judge& judge) {
    judge.doubt_if(agent.borderline);
    return round_movers(setting, movers, agent, state.crowd.step, judge);
  });
}

}  // namespace throng::reference
