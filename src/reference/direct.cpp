// Guides, formations and commands.

#include "reference/stages.hpp"

namespace throng::reference {
namespace {

/// How far one must go from `place` along `way` to meet the line through `point` with that normal.
double way_to_line(Vec place, Vec way, Vec point, Vec normal) {
  return inner(point - place, normal) / inner(way, normal);
}

Vec leaning(Vec way, double tangent) {
  const double angle = std::atan(tangent);
  return std::cos(angle) * way - std::sin(angle) * way.perpendicular();
}

}  // namespace

Vec follow_guide(const Setting& setting, int step, Agent& agent, Judge& judge) {
  const bake::Routes& routes = setting.scene.routes;
  const kernels::GuidePiece& piece = item(routes.pieces, item(routes.legs, agent.leg).field);
  const Vec from = widen(piece.from);
  const Vec way = widen(piece.way);
  const auto to_entry = [&](Vec place) {
    return way_to_line(place, way, from, widen(piece.entry));
  };
  const auto to_exit = [&](Vec place) {
    return way_to_line(place, way, from + piece.length * way, widen(piece.exit));
  };
  const auto lane_length = [&](Vec place) { return to_exit(place) - to_entry(place); };
  const double left = outer(way, agent.position - from);
  const auto against_wall = [&](Vec heading, double cosine, double room = 0.4) {
    return judge.shorter(agent.clearance, agent.radius + room) &&
           judge.less(cosine, -inner(heading, agent.normal), 1e-3);
  };
  const auto round_wall = [&](Vec heading) {
    if (!against_wall(heading, 0.1)) {
      return against_wall(way, 0.5, 0.8) ? way : heading;
    }
    const Vec along = agent.normal.perpendicular();
    const Vec aim = against_wall(way, 0.1) ? leaning(way, left / 0.4) : way;
    return (judge.less(inner(along, aim), 0, 1e-3) ? -1 : 1) * along;
  };
  agent.arrived = judge.shorter(against_wall(way, 0.5) ? 0.7 : 0, to_exit(agent.position)) ? 0 : 1;
  if (piece.march < 0) {
    return round_wall(
        leaning(way, std::copysign(std::max(std::abs(left) - piece.half_width, 0.0), left) / 2));
  }

  const kernels::March& march = item(routes.marches, piece.march);
  const auto [row, column] = std::div(agent.id - march.first_id, march.columns);
  const double lane = march.across * ((march.columns - 1) / 2.0 - column);
  const double front =
      piece.start + row * double{march.behind} -
      to_entry(agent.position) * piece.length / std::max(lane_length(agent.position), 0.01);
  const double due = march.head_start + march.pace * (step - march.first_step) * setting.dt;
  const double speed =
      (march.pace + due - front) * lane_length(from + lane * way.perpendicular()) / piece.length;
  agent.top_speed = std::clamp(speed, 0.1 * march.pace, std::min(2.0 * march.pace, 10.0));
  if (!judge.shorter(front, march.halt)) {
    agent.leg = march.last_leg;
    agent.arrived = 1;
  }
  if (agent.arrived == 1 && agent.leg == march.last_leg) {
    agent.top_speed = march.pace;
  }
  return round_wall(leaning(way, left - lane));
}

void obey(State& state) {
  for (Agent& agent : state.crowd.agents) {
    const kernels::Command& command = item(state.commands, agent.id);
    if (command.kind != kernels::Command::none) {
      agent.top_speed = command.speed;
    }
    if (command.kind == kernels::Command::steered) {
      agent.desired = widen(command.way);
      agent.arrived = agent.leg >= 0 ? 0 : -1;
      agent.stalled = 0;
    }
  }
}

}  // namespace throng::reference
