#include "reference/movers.hpp"

#include <limits>
#include <span>

namespace throng::reference {

MovingShape::MovingShape(const bake::Movers& all, const kernels::Mover& mover, int step)
    : rounding_(mover.rounding), extent_(mover.extent) {
  const std::span keys(&item(all.keys, mover.first_key), static_cast<std::size_t>(mover.keys));
  double time = step + 1;
  if (mover.period > 0 && time > keys[0].step) {
    time -= std::floor((time - keys[0].step) / mover.period) * mover.period;
  }
  const auto next = std::ranges::upper_bound(keys, time, {}, &kernels::Keyframe::step);
  const kernels::Keyframe& last = next == keys.begin() ? *next : *(next - 1);
  place_ = widen(last.place);
  facing_ = widen(last.facing);
  if (next != keys.begin() && next != keys.end()) {
    const double share = (time - last.step) / (next->step - last.step);
    place_ = (1 - share) * place_ + share * widen(next->place);
    facing_ = (1 - share) * facing_ + share * widen(next->facing);
    facing_ = facing_ / facing_.norm();
    velocity_ = widen(last.velocity);
    spin_ = last.spin;
  }
  const auto placed = [&](double x, double y) {
    return place_ + x * facing_ + y * facing_.perpendicular();
  };
  for (int k = 0; k < mover.edges; ++k) {
    const kernels::Segment& edge = item(all.edges, mover.first_edge + k);
    edges_.emplace_back(placed(edge.ax, edge.ay), placed(edge.bx, edge.by));
  }
}

bool MovingShape::matters_at(Vec point, Judge& judge) const {
  return judge.shorter((point - place_).norm(), extent_ + 4 + 2.5 * velocity_.norm());
}

MovingShape::Contact MovingShape::contact(Vec point, Judge& judge) const {
  std::vector<Vec> offsets;
  double angle = 0;
  for (const auto& [a, b] : edges_) {
    offsets.push_back(point - closest_point(a, b, point));
    angle += std::atan2(outer(a - point, b - point), inner(a - point, b - point));
  }
  const Vec offset = *std::ranges::min_element(offsets, {}, &Vec::norm);
  for (const Vec other : offsets) {
    judge.doubt_if(other.norm() < offset.norm() + judge.coarse() &&
                   (other - offset).norm() > judge.coarse());
  }
  const double sign = angle > 3 ? -1 : 1;
  return {sign * offset.norm() - rounding_,
          judge.direction(sign * offset, -1 * facing_.perpendicular(), 0.05)};
}

Vec MovingShape::velocity_at(Vec point) const {
  return velocity_ + spin_ * (point - place_).perpendicular();
}

double MovingShape::support(Vec point, Vec way) const {
  double furthest = -std::numeric_limits<double>::infinity();
  for (const auto& edge : edges_) {
    furthest = std::max(furthest, inner(edge.first - point, way));
  }
  return furthest + rounding_;
}

std::vector<MovingShape> movers_after(const Setting& setting, int step) {
  std::vector<MovingShape> shapes;
  for (const kernels::Mover& mover : setting.scene.movers.movers) {
    shapes.emplace_back(setting.scene.movers, mover, step);
  }
  return shapes;
}

namespace {

constexpr double berth = 0.3;

/// The direction in which to get past a mover, for a body that would otherwise meet it soon.
std::optional<Vec> way_past(const MovingShape& mover, Vec position, double radius, Vec velocity,
                            Judge& judge) {
  const double margin = 20 * judge.coarse();
  const auto [distance, outward] = mover.contact(position, judge);
  const Vec theirs = mover.velocity_at(position - distance * outward);
  const Vec relative = velocity - theirs;
  const double gap = std::max(distance - radius, 0.0);
  if (!judge.less(inner(relative, outward), -0.01, margin) ||
      !judge.less(gap, 2.5 * relative.norm(), margin)) {
    return std::nullopt;
  }
  const Vec ahead = judge.direction(relative, {}, 0.2);
  const Vec left = ahead.perpendicular();
  const double by_left = mover.support(position, left) + radius + berth;
  const double by_right = mover.support(position, -1 * left) + radius + berth;
  if (!judge.less(0, std::min(by_left, by_right), margin)) {
    return std::nullopt;
  }
  Vec past = (gap + berth) * ahead +
             (judge.less(by_left + 0.01, by_right, margin) ? by_left : -by_right) * left;
  past = past + std::max(-inner(past, outward), 0.0) * saturate(1 - gap / berth) * outward;
  return judge.direction(theirs + relative.norm() * judge.direction(past, outward, 0.2), left, 0.2);
}

/// Turns the desired direction towards the agent's home. False if they must wait to go back there.
bool head_home(const std::vector<MovingShape>& movers, Agent& agent, Judge& judge) {
  const Vec to_home = agent.home - agent.position;
  if (agent.desired != Vec{}) {
    const double angle = std::atan(0.6 * std::clamp(outer(agent.desired, to_home), -1.0, 1.0));
    agent.desired =
        std::cos(angle) * agent.desired + std::sin(angle) * agent.desired.perpendicular();
    return true;
  }
  for (const MovingShape& mover : movers) {
    if (mover.matters_at(agent.home, judge) &&
        (judge.shorter(mover.contact(agent.home, judge).distance, agent.radius + berth) ||
         way_past(mover, agent.home, agent.radius, {}, judge))) {
      return false;
    }
  }
  agent.desired = judge.less(0.2, to_home.norm()) ? to_home / to_home.norm() : Vec{};
  return true;
}

}  // namespace

Agent round_movers(const Setting& setting, const std::vector<MovingShape>& movers, Agent agent,
                   int step, Judge& judge) {
  const bool remembers = agent.homing_until > step;
  bool disturbed = remembers && !head_home(movers, agent, judge);
  for (const MovingShape& mover : movers) {
    if (!mover.matters_at(agent.position, judge)) {
      continue;
    }
    const auto way =
        way_past(mover, agent.position, agent.radius, agent.top_speed * agent.desired, judge);
    const auto [distance, outward] = mover.contact(agent.position, judge);
    if ((way || judge.shorter(distance, agent.radius + 2)) &&
        (distance < agent.clearance ||
         setting.is_open(agent.position, agent.position - distance * outward, 0, judge))) {
      agent.desired = way.value_or(agent.desired);
      disturbed = true;
    }
  }
  if (disturbed) {
    agent.home = remembers ? agent.home : agent.position;
    agent.homing_until = step + static_cast<int>(std::lround(6 / setting.dt));
  }
  return agent;
}

Vec out_of_movers(const Setting& setting, const std::vector<MovingShape>& movers, Agent agent,
                  Judge& judge) {
  for (const MovingShape& mover : movers) {
    Judge which_side(judge.coarse());
    const auto [distance, outward] = mover.contact(agent.position + agent.move, which_side);
    if (distance < agent.radius && mover.matters_at(agent.position, judge)) {
      judge.doubt_if(which_side.borderline());
      const double most =
          agent.move.norm() + (mover.velocity_at(agent.position).norm() + 2) * setting.dt;
      agent.move = agent.move + std::min(agent.radius - distance, most) * outward;
    }
  }
  return agent.move;
}

}  // namespace throng::reference
