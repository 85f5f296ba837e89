#include "reference/movers.hpp"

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

Vec MovingShape::furthest(Vec way, Judge& judge) const {
  const auto reach = [&](const auto& edge) { return inner(edge.first, way); };
  const auto best = std::ranges::max_element(edges_, {}, reach);
  for (const auto& edge : edges_) {
    judge.doubt_if(&edge != &*best && reach(edge) > reach(*best) - 10 * judge.coarse());
  }
  return best->first + rounding_ * way;
}

bool MovingShape::covers(Vec place, double radius, Judge& judge) const {
  Judge which_side(0);
  return judge.shorter(contact(place, which_side).distance, radius);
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

/// The velocity of a body relative to a mover, if it is on course to meet that soon.
std::optional<Vec> collision_course(const MovingShape& mover, Vec position, double radius,
                                    Vec velocity, Judge& judge) {
  const double margin = 20 * judge.coarse();
  const auto [distance, outward] = mover.contact(position, judge);
  const Vec relative = velocity - mover.velocity_at(position - distance * outward);
  if (!judge.less(inner(relative, outward), -0.01, margin) ||
      !judge.less(std::max(distance - radius, 0.0), 2.5 * relative.norm(), margin)) {
    return std::nullopt;
  }
  const Vec left = judge.direction(relative, {}, 0.2).perpendicular();
  const auto reach = [&](Vec way) {
    Judge which_corner(0);
    return inner(mover.furthest(way, which_corner) - position, way) + radius + berth;
  };
  return judge.less(0, std::min(reach(left), reach(-1 * left)), margin) ? std::optional(relative)
                                                                        : std::nullopt;
}

/// Turns the desired direction of someone on that course, so that they get past.
void pass(const Setting& setting, const MovingShape& mover, Vec relative, int step, Agent& agent,
          Judge& judge) {
  const Vec ahead = relative / relative.norm();
  const Vec left = ahead.perpendicular();
  const auto detour = [&](int side) {
    Judge which_corner(0);
    return inner(mover.furthest(side * left, which_corner) - agent.position, side * left) +
           agent.radius + berth;
  };
  const auto is_open = [&](int side) {
    return setting.is_open(agent.position,
                           mover.furthest(side * left, judge) + 2.25 * agent.radius * side * left,
                           0, judge);
  };
  int side = agent.side;
  if (agent.side_until <= step) {
    side = judge.less(detour(1) + 0.01, detour(-1), 20 * judge.coarse()) ? 1 : -1;
  }
  side = !is_open(side) && is_open(-side) ? -side : side;
  const auto [distance, outward] = mover.contact(agent.position, judge);
  const double gap = std::max(distance - agent.radius, 0.0);
  if (judge.shorter(gap, 2)) {
    agent.side = side;
    agent.side_until = step + static_cast<int>(std::lround(2 / setting.dt));
  }
  const Vec aimed = (gap + berth) * ahead + side * detour(side) * left;
  const Vec along = -side * outward.perpendicular();
  const double touching = saturate(1 - gap / berth);
  const Vec past =
      judge.direction((1 - touching) / aimed.norm() * aimed + touching * along, along, 0.2);
  agent.desired = judge.direction(
      mover.velocity_at(agent.position - distance * outward) + relative.norm() * past, left, 0.2);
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
         collision_course(mover, agent.home, agent.radius, {}, judge))) {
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
  // Someone who is turned by a mover that they touch looks at them all again.
  bool again = false;
  for (std::size_t turn = 0; turn < (again ? 2 : 1) * movers.size(); ++turn) {
    const MovingShape& mover = movers[turn % movers.size()];
    if (!mover.matters_at(agent.position, judge)) {
      continue;
    }
    const auto course = collision_course(mover, agent.position, agent.radius,
                                         agent.top_speed * agent.desired, judge);
    const auto [distance, outward] = mover.contact(agent.position, judge);
    if ((course || judge.shorter(distance, agent.radius + 2)) &&
        (distance < agent.clearance ||
         setting.is_open(agent.position, agent.position - distance * outward, 0, judge))) {
      if (course) {
        pass(setting, mover, *course, step, agent, judge);
        again = again || judge.shorter(distance, agent.radius + berth);
      }
      disturbed = true;
    }
  }
  if (disturbed) {
    agent.home = remembers ? agent.home : agent.position;
    agent.homing_until = step + static_cast<int>(std::lround(6 / setting.dt));
  }
  return agent;
}

Vec out_of_movers(const Setting& setting, const std::vector<MovingShape>& movers,
                  const Agent& agent, Judge& judge) {
  Vec move = agent.move;
  double fastest = 0;
  for (const MovingShape& mover : movers) {
    if (mover.covers(agent.position + move, agent.radius, judge) &&
        mover.matters_at(agent.position, judge)) {
      const auto [distance, outward] = mover.contact(agent.position + move, judge);
      move = move + (agent.radius - distance) * outward;
      fastest = std::max(fastest, mover.velocity_at(agent.position).norm());
    }
  }
  return agent.move + shortened(move - agent.move, agent.move.norm() + (fastest + 2) * setting.dt);
}

}  // namespace throng::reference
