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
  const double standing =
      std::clamp(std::numbers::pi * (1 - std::cos(wanted)), 0.15, std::numbers::pi);
  const double most = std::atan(std::lerp(standing, 2 * std::numbers::pi, briskness) * dt);
  const double angle = std::atan2(agent.facing.y, agent.facing.x) + std::clamp(wanted, -most, most);
  return {std::cos(angle), std::sin(angle)};
}

/// One foot, over the ground: from where the body is now, along the world's axes.
struct Foot {
  Vec& stored;
  double side;
  Vec offset = {};
};

void move_feet(Agent& agent, Vec old_facing, double dt, Judge& judge) {
  const Vec leftward = agent.facing.perpendicular();
  Foot left{agent.left_foot, 1};
  Foot right{agent.right_foot, -1};
  for (Foot* foot : {&left, &right}) {
    foot->offset = foot->stored.x * old_facing +
                   (foot->stored.y + 0.1 * foot->side) * old_facing.perpendicular() - agent.move;
  }
  const auto astray = [&](const Foot& foot) { return foot.offset - 0.1 * foot.side * leftward; };
  const double half = std::floor(2 * agent.gait_phase);
  const Foot& planted = half == 0 ? left : right;
  Foot& swinging = half == 0 ? right : left;
  const double before = 2 * agent.gait_phase - half;
  const double speed = agent.velocity.norm();
  const bool walks = judge.less(0.25, speed);
  if (before > 0 || walks ||
      judge.less(0.12, std::max(astray(left).norm(), astray(right).norm()), 2e-4)) {
    const double step_time = 0.5 / std::min(0.7 + 0.2 * speed, 1.6);
    const double strain = astray(planted).norm() - std::max(0.36, 0.55 * speed * step_time);
    double after = before + dt / step_time * (1 + std::clamp(6 * strain, 0.0, 1.5));
    const bool lands = !judge.less(after, 1, 1e-4);
    after = lands && !walks ? 1 : after;
    const Vec lead = (1.5 - after) * step_time * agent.velocity;
    const double drift =
        lands ? 0 : (1 - after) * step_time * std::abs(inner(agent.velocity, leftward));
    const double outward = std::max(swinging.side * inner(lead, leftward), -0.05 - drift);
    const Vec target =
        inner(lead, agent.facing) * agent.facing + swinging.side * (0.1 + outward) * leftward;
    const auto done = [](double share) { return share * share * (3 - 2 * share); };
    const double share = lands ? 1 : (done(after) - done(before)) / (1 - done(before));
    swinging.offset = swinging.offset + share * (target - swinging.offset);
    agent.gait_phase = std::fmod((half + after) / 2, 1);
  }
  for (Foot* foot : {&left, &right}) {
    foot->stored = {std::clamp(inner(astray(*foot), agent.facing), -1.99, 1.99),
                    std::clamp(inner(astray(*foot), leftward), -1.99, 1.99)};
  }
}

}  // namespace

void gait(const Setting& setting, Crowd& crowd) {
  const double dt = setting.dt;
  update_agents(setting, crowd.agents, [&](Agent agent, Judge& judge) {
    agent.velocity = agent.velocity + dt / 0.25 * (agent.move / dt - agent.velocity);
    if (agent.velocity.norm() < 1e-6) {
      agent.velocity = {};
    }
    const Vec old_facing = agent.facing;
    if (agent.desired != Vec{}) {
      agent.facing = next_facing(agent, dt, judge);
    }
    move_feet(agent, old_facing, dt, judge);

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
