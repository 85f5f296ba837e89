// ORCA's choice of a velocity (van den Berg, Guy, Lin and Manocha 2011, sections 5.1 to 5.3).

#include <tuple>

#include "kernels/models/orca/settings.hpp"
#include "reference/orca_limits.hpp"
#include "reference/stages.hpp"

namespace throng::reference {
namespace {

using kernels::orca::Settings;

struct Choice {
  std::vector<Limit> walls, people;
  double max_speed;
  Vec preferred;

  /// Eq. 8, if the limits of people give way by `leeway`.
  [[nodiscard]] std::optional<Vec> nearest_allowed(double leeway) const {
    std::vector<Limit> limits = walls;
    for (const Limit& limit : people) {
      limits.push_back({limit.point - leeway * limit.outward, limit.outward});
    }
    return nearest_within(limits, max_speed, preferred);
  }

  /// Eq. 10: with the least leeway that allows any velocity.
  [[nodiscard]] Vec best() const {
    if (const auto free = nearest_allowed(0)) {
      return *free;
    }
    double too_little = 0;
    double enough = 0;
    for (const Limit& limit : people) {
      enough = std::max(enough, limit.depth({}));
    }
    Vec velocity;
    while (enough - too_little > 1e-9) {
      const double leeway = (enough + too_little) / 2;
      const auto found = nearest_allowed(leeway);
      (found ? enough : too_little) = leeway;
      velocity = found.value_or(velocity);
    }
    return velocity;
  }
};

Vec shown_velocity(const Setting& setting, const Agent& agent) {
  return setting.profile(agent).model == kernels::model_key("orca") ? agent.speed * agent.heading
                                                                    : agent.velocity;
}

std::vector<const Agent*> neighbours_of(const Setting& setting, const Surroundings& around,
                                        const Agent& self, Judge& judge) {
  std::vector<std::tuple<double, int, const Agent*>> seen;
  for (const Agent* other :
       around.near(self, setting.settings<Settings>(self).range + Judge::fine)) {
    const double distance = (other->position - self.position).norm();
    if (!is_lying(*other) && judge.less(distance, setting.settings<Settings>(self).range) &&
        !setting.wall_between(self, *other, judge)) {
      seen.emplace_back(distance, other->id, other);
    }
  }
  std::sort(seen.begin(), seen.end());
  std::vector<const Agent*> nearest;
  for (const auto& [distance, id, other] : seen) {
    if (std::ssize(nearest) == setting.settings<Settings>(self).neighbours) {
      judge.doubt_if(distance < (nearest.back()->position - self.position).norm() + Judge::fine);
      break;
    }
    nearest.push_back(other);
  }
  return nearest;
}

/// `nudge` is added to velocities and positions, with a quarter turn from each to the next.
Vec choose(const Setting& setting, Agent self, const std::vector<const Agent*>& neighbours,
           Vec nudge) {
  const auto nudged = [&](Vec vector) {
    nudge = nudge.perpendicular();
    return vector + nudge;
  };
  const kernels::Profile& profile = setting.profile(self);
  const Vec velocity = nudged(shown_velocity(setting, self));
  const double swerve = std::atan(saturate((self.stalled - 1) / 2));
  Choice choice{{},
                {},
                std::max<double>(profile.max_speed, self.top_speed),
                self.top_speed * (std::cos(swerve) * self.desired -
                                  std::sin(swerve) * self.desired.perpendicular())};
  const double squeeze =
      saturate(self.stalled - 2) * saturate((self.radius + 0.2 - self.clearance) / 0.1);
  for (const Agent* other : neighbours) {
    const Vec centre =
        nudged(-1 * offset_between(setting, self, *other, self.position - other->position));
    const double radius = self.radius * (1 - squeeze / 2) + profile.personal_space + other->radius;
    const Vec relative = velocity - shown_velocity(setting, *other);
    const Limit limit = disc_limit(
        centre, radius,
        centre.norm() > radius ? setting.settings<Settings>(self).horizon : setting.dt, relative);
    const double share = setting.profile(*other).model == kernels::model_key("orca") ? 0.5 : 1;
    choice.people.push_back(
        {velocity + share * limit.depth(relative) * limit.outward, limit.outward});
  }
  self.position = nudged(self.position);
  choice.walls = wall_limits(
      setting, self, velocity,
      std::min(setting.settings<Settings>(self).wall_horizon * choice.max_speed + self.radius,
               2.99),
      1e-5 + 6 * nudge.x);
  return choice.best();
}

}  // namespace

Agent steer_orca(const Setting& setting, const Surroundings& around, Agent self, Judge& judge) {
  const std::vector<const Agent*> neighbours = neighbours_of(setting, around, self, judge);
  const Vec velocity = choose(setting, self, neighbours, {});
  // Too many decisions lie on the way to note each, so see whether errors of rounding would tell.
  for (const Vec nudge : {Vec{2e-6, 1e-6}, Vec{-2e-6, -1e-6}, Vec{-1e-6, 2e-6}, Vec{1e-6, -2e-6}}) {
    judge.doubt_if(setting.judging && (choose(setting, self, neighbours, nudge) - velocity).norm() >
                                          3e-4 * std::clamp(velocity.norm(), 0.1, 1.0));
  }
  self.heading = judge.direction(velocity, self.heading, 0.1);
  self.speed = velocity.norm();
  self.move = setting.dt * velocity;
  return self;
}

}  // namespace throng::reference
