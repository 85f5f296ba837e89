#include <numbers>

#include "reference/stages.hpp"

namespace throng::reference {
namespace {

Vec next_facing(const Agent& agent, double dt, Judge& judge) {
  const double speed = agent.velocity.norm();
  const double briskness = saturate((speed - 0.15) / 0.35);
  const Vec moving = briskness > 0 ? agent.velocity / speed : Vec{};
  const Vec aim =
      judge.direction((1 - briskness) * agent.desired + briskness * moving, agent.facing);
  const double wanted = std::atan2(outer(agent.facing, aim), inner(agent.facing, aim));
  judge.doubt_if(std::abs(wanted) > std::numbers::pi - 1e-3);
  const double most = std::atan(std::numbers::pi * (1 + briskness) * dt);
  const double angle = std::atan2(agent.facing.y, agent.facing.x) + std::clamp(wanted, -most, most);
  return {std::cos(angle), std::sin(angle)};
}

}  // namespace

void gait(const Setting& setting, Crowd& crowd) {
  const double dt = setting.dt;
  update_agents(setting, crowd.agents, [&](Agent agent, Judge& judge) {
    agent.velocity = agent.velocity + dt / 0.25 * (agent.move / dt - agent.velocity);
    if (agent.velocity.norm() < 1e-6) {
      agent.velocity = {};
    }
    if (agent.desired != Vec{}) {
      agent.facing = next_facing(agent, dt, judge);
    }
    const double cycles = agent.gait_phase + inner(agent.move, agent.facing) / 1.4;
    judge.doubt_if(std::abs(cycles - std::round(cycles)) < Judge::fine);
    agent.gait_phase = cycles - std::floor(cycles);

    // From 15 s on, only the last 1.5 s of every 6 s count.
    const bool counts = judge.less(agent.stalled, 15, 1e-4) ||
                        !judge.less(std::abs(std::fmod(agent.stalled - 15, 6) - 2.25), 2.25, 1e-4);
    judge.doubt_if(agent.stalled > 15 && std::fmod(agent.stalled - 15, 6) > 6 - 1e-4);
    agent.stalled += dt;
    if (counts && judge.less(0.5, (agent.position - agent.anchor).norm())) {
      agent.anchor = agent.position;
      agent.stalled = 0;
    }
    return agent;
  });
}

}  // namespace throng::reference
