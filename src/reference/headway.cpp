// Who gets nearer to their goal, by the rule in docs/architecture.md.

#include <utility>

#include "reference/stages.hpp"

namespace throng::reference {
namespace {

using kernels::Headway;
using kernels::Leg;
using kernels::Order;

double left_by_way(const Setting& setting, const Agent& agent, int destination, int index,
                   Judge& judge) {
  const bake::Ways& all = setting.scene.minds.ways;
  const kernels::Way& way = item(all.ways, index);
  const bake::Ways::Rooms& rooms = item(all.rooms, way.graph);
  const std::size_t node = setting.node_under(way.graph, agent.position, judge);
  if (rooms.cells[node] != way.cell) {
    return kernels::unreachable;
  }
  const int centimetres = item(all.distances, way.first + rooms.locals[node]) +
                          item(all.to_go, destination * static_cast<int>(all.ways.size()) + index);
  return centimetres < kernels::no_route ? centimetres / 100.0 : kernels::unreachable;
}

double left_of_leg(const Setting& setting, const Leg& leg, const Agent& agent, Judge& judge) {
  const bake::Routes& routes = setting.scene.routes;
  if (leg.kind == Leg::down_field) {
    const auto& [graph, field] = item(routes.fields, leg.field);
    return field.distance[setting.node_under(graph, agent.position, judge)];
  }
  if (leg.kind == Leg::straight_to_goal) {
    return (nearest_goal_point(routes, leg, agent.position, judge) - agent.position).norm();
  }
  if (leg.kind == Leg::straight_on || leg.kind == Leg::guided) {
    return -inner(widen(leg.kind == Leg::guided ? item(routes.pieces, leg.field).way : leg.heading),
                  agent.position);
  }
  const double straight = (widen(item(routes.own_spots, agent.id)) - agent.position).norm();
  if (leg.kind == Leg::own_spot) {
    return straight;
  }
  const auto& [graph, map] = item(routes.roadmaps, leg.field);
  const std::size_t node = setting.node_under(graph, agent.position, judge);
  const int row = item(routes.goal_rows, agent.id) * static_cast<int>(map.hubs.size());
  double least = kernels::unreachable;
  for (int k = map.first_road[node]; k < map.first_road[node + 1]; ++k) {
    const kernels::Road& road = item(map.roads, k);
    least = std::min<double>(least, road.distance + item(map.to_go, row + road.hub));
  }
  return straight < map.last_stretch ? straight : least + map.last_stretch;
}

void look_at(const Setting& setting, const State& state, const Agent& agent, Headway& headway) {
  const bool thinks = !state.features.mind_state.orders.empty();
  const int course =
      thinks ? item(state.features.mind_state.orders, agent.id).course : Order::by_leg;
  if (agent.leg < 0 || course == Order::stand || agent.leg == setting.scene.minds.idle_leg) {
    headway.watch = Headway::none;
    return;
  }
  const Leg& leg = item(setting.scene.routes.legs, agent.leg);
  const bool is_steered =
      !state.commands.empty() && item(state.commands, agent.id).kind == kernels::Command::steered;
  if (is_steered || course == Order::to_aim || leg.kind == Leg::roaming ||
      leg.kind == Leg::circling || leg.kind == Leg::spread) {
    headway.watch = Headway::none;
    return;
  }
  Judge judge(0);
  const double metres =
      course < 0
          ? left_of_leg(setting, leg, agent, judge)
          : left_by_way(setting, agent, item(state.features.mind_state.minds, agent.id).destination,
                        course, judge);
  headway.idle += headway.idle < 255 ? 1 : 0;
  if (metres >= kernels::unreachable) {
    return;
  }
  const auto left = static_cast<std::uint16_t>(std::lround(std::floor(4 * metres)));
  const auto gain_on = [&](double earlier) { return std::remainder(earlier - left, 65536) / 4; };
  const double blur = 2 + 128 * setting.dt * agent.top_speed;
  const std::uint8_t watch = Headway::watch_of(agent.leg);
  if (std::exchange(headway.watch, watch) != watch || gain_on(headway.best) > blur) {
    headway.best = headway.worst = headway.mark = left;
    headway.idle = 0;
  } else if (gain_on(headway.worst) < -blur) {
    headway.worst = headway.mark = left;
  } else if (gain_on(headway.mark) > 0.5) {
    headway.mark = left;
    headway.idle = 0;
  }
}

}  // namespace

void watch_headway(const Setting& setting, State& state) {
  for (const Agent& agent : state.crowd.agents) {
    if (static_cast<int>(setting.in_cells(agent.position).y) % 128 == state.crowd.step % 128) {
      look_at(setting, state, agent, state.headways.at(static_cast<std::size_t>(agent.id)));
    }
  }
}

}  // namespace throng::reference
