#include <limits>

#include "reference/chance.hpp"
#include "reference/stages.hpp"

namespace throng::reference {
namespace {

using kernels::Leg;

struct Way {
  Vec direction;
  double remaining = std::numeric_limits<double>::infinity();
};

/// The nearest point of a leg's goal, which is `point` itself if that is inside.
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
  Way way{downhill};
  if (downhill == Vec{} && judge.shorter(room, 0.15)) {
    way.direction = agent.normal;
  } else if (judge.shorter(room, 0.05) &&
             judge.less(inner(downhill, agent.normal), -0.5, 10 * judge.coarse())) {
    const Vec wall = agent.position - agent.clearance * agent.normal;
    way.direction =
        (judge.shorter(0, outer(place - wall, downhill)) ? 1 : -1) * agent.normal.perpendicular();
  }
  if ((field.flags[node] & kernels::in_view) != 0) {
    const Vec nearest = nearest_goal_point(routes, leg, agent.position, judge);
    way.remaining = (nearest - agent.position).norm();
    if ((field.flags[node] & kernels::at_hand) != 0) {
      const Vec aim =
          judge.shorter(way.remaining, room) ? nearest : place + field.distance[node] * downhill;
      way.direction = judge.direction(aim - agent.position, way.direction, 0.1);
    }
  }
  if (agent.stalled > 14 && judge.shorter(room, 0.05)) {
    // From 15 s on, a try of 1.5 s every 6 s, to the left and to the right in turn.
    const double into_cycle = std::fmod(agent.stalled - 3, 12);
    if (judge.less(std::abs(std::fmod(into_cycle, 6) - 0.75), 0.75, 1e-4)) {
      way.direction = (into_cycle < 6 ? 1 : -1) * agent.normal.perpendicular();
    }
    judge.doubt_if(std::fmod(into_cycle, 6) > 6 - 1e-4);
  }
  return way;
}

Way go_to_spot(const Setting& setting, const Leg& leg, const Agent& agent, Judge& judge) {
  const std::uint32_t draw = draw_word(setting.seed, Stream::spot, agent.id, 0);
  const int pick =
      leg.kind == Leg::own_spot ? agent.id : static_cast<int>(draw % kernels::spots_per_part);
  Way way;
  for (int part = 0; part < leg.parts; ++part) {
    const int spot = leg.first_spot + part * kernels::spots_per_part + pick;
    const Vec offset = widen(item(setting.scene.routes.spots, spot)) - agent.position;
    if (judge.shorter(offset.norm(), way.remaining)) {
      way = {judge.direction(offset, {}), offset.norm()};
    }
  }
  return way;
}

}  // namespace

void decide(const Setting& setting, State& state) {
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
      } else if (leg.kind != Leg::straight_on) {
        way = go_to_spot(setting, leg, agent, judge);
      }
      agent.desired = way.direction;
      const bool has_route = leg.kind == Leg::down_field || leg.kind == Leg::own_spot;
      if (!has_route && judge.shorter(agent.clearance - agent.radius, 0.15) &&
          judge.less(inner(way.direction, agent.normal), -0.1, 10 * judge.coarse())) {
        const bool clockwise =
            judge.less(outer(agent.normal, way.direction), 0, 10 * judge.coarse());
        agent.desired = (clockwise ? -1 : 1) * agent.normal.perpendicular();
      }
      const double reach = std::max<double>(leg.reach, agent.speed * setting.dt / 2);
      agent.arrived = judge.shorter(reach, way.remaining) ? 0 : 1;
      agent.give = 0.38 * agent.radius * saturate(1 - agent.velocity.norm() / 1.2);
    }
    if (agent.heading == Vec{}) {
      agent.heading = agent.facing = judge.direction(agent.desired, agent.facing);
    }
    return agent;
  });
}

}  // namespace throng::reference
