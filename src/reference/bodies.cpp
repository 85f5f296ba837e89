// The finite bodies of BioCrowds (Bicho et al. 2012, appendix A.3), and the rules by which people
// give way, as docs/biocrowds.md states them.

#include <tuple>

#include "kernels/models/biocrowds/settings.hpp"
#include "reference/limits.hpp"
#include "reference/stages.hpp"

namespace throng::reference {
namespace {

using kernels::biocrowds::Settings;

struct Body {
  const Agent* agent;
  Vec towards;
  double gap;
  bool seen;
};

struct Nearby {
  std::vector<Body> bodies;  ///< The six nearest at most.
  double clear_to = 0;       ///< The gap within which there is nobody else.
};

/// Forbids more than `speed` along the unit vector `towards`.
Limit no_faster(Vec towards, double speed) { return {speed * towards, -1 * towards}; }

Nearby bodies_near(const Setting& setting, const Surroundings& around, const Agent& self,
                   double fastest, double sight, Judge& judge) {
  double widest = 0;
  for (const kernels::Profile& profile : setting.scene.people.profiles) {
    widest = std::max<double>(widest, profile.radius);
  }
  const double searched = 1.49 - widest - self.radius;
  Nearby near{{}, std::min(2 * fastest * setting.dt + 0.4 * self.radius, searched)};
  sight = std::min(std::max(sight, near.clear_to), searched);
  for (const Agent* other : around.near(self, 1.5)) {
    const Vec offset = other->position - self.position;
    const double gap = offset.norm() - self.radius - other->radius;
    if (!is_lying(*other) && judge.less(gap, sight, 1e-6)) {
      const bool seen = !setting.wall_between(self, *other, judge);
      judge.doubt_if(offset.norm() < 1e-3);
      if (seen || judge.less(gap, near.clear_to)) {
        near.bodies.push_back({other, offset / std::max(offset.norm(), 1e-6), gap, seen});
      }
    }
  }
  std::ranges::sort(near.bodies, {},
                    [](const Body& body) { return std::tuple(body.gap, body.agent->id); });
  if (near.bodies.size() > 6) {
    judge.doubt_if(near.bodies[6].gap - near.bodies[5].gap < 1e-6);
    near.clear_to = std::min(near.clear_to, near.bodies[6].gap);
    near.bodies.resize(6);
  }
  return near;
}

/// The nearest to `wanted` that the limits and the nearest wall allow.
Vec within_limits(const Setting& setting, const Agent& self, std::vector<Limit> limits,
                  double fastest, Vec wanted, Judge& judge) {
  if (self.normal != Vec{}) {
    limits.push_back(no_faster(-1 * self.normal / self.normal.norm(),
                               std::max(self.clearance - self.radius, 0.0) / setting.dt));
  }
  const Vec best = nearest_within(limits, fastest, wanted).value_or(Vec{});
  // Where two limits that are nearly parallel meet, the least error moves the corner far.
  for (std::size_t i = 0; setting.judging && i < limits.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      judge.doubt_if(std::abs(outer(limits[i].outward, limits[j].outward)) < 0.01 &&
                     std::min(limits[i].depth(best), limits[j].depth(best)) > -1e-4);
    }
  }
  return best;
}

/// Eq. 10, with half of each gap, less `spare`, as the room to the edge of one's cell.
double reduction_factor(const Nearby& near, Vec move, double spare, Judge& judge) {
  double factor = 1;
  const auto keep_within = [&](double approach, double gap) {
    const double room = std::max(gap - spare, 0.0) / 2;
    judge.doubt_if(std::abs(approach - room) < judge.coarse() && move != Vec{} &&
                   (spare < 1e-3 || room < judge.coarse()));
    factor = approach > room ? std::min(factor, room / approach) : factor;
  };
  keep_within(move.norm(), near.clear_to);
  for (const Body& body : near.bodies) {
    // An overlap is with no finite body, so the last check has nothing to guard there.
    if (spare > 1e-3 || judge.less(-1e-4, body.gap, 1e-6)) {
      keep_within(inner(move, body.towards), body.gap);
    }
  }
  return factor;
}

Vec collision_free(const Setting& setting, Agent self, const Nearby& near, Vec velocity,
                   double fastest, Judge& judge) {
  const double dt = setting.dt;
  if (setting.settings<Settings>(self).gives_way == 1) {
    const auto closing = [&](double gap) { return std::max(gap - 0.002, 0.0) / (2 * dt); };
    std::vector<Limit> edges;
    for (const Body& body : near.bodies) {
      edges.push_back(no_faster(body.towards, closing(body.gap)));
    }
    self.move = dt * within_limits(setting, self, edges, std::min(fastest, closing(near.clear_to)),
                                   velocity, judge);
  } else {
    self.move = reduction_factor(near, dt * velocity, 0.002, judge) * dt * velocity;
  }
  for (int attempt = 0; attempt < 2 && self.move.norm() > 1e-12; ++attempt) {
    const Vec slid = slide(setting, self, judge) - self.position;
    const double factor = reduction_factor(near, slid, 1e-5, judge);
    if (factor == 1) {
      return slid;
    }
    self.move = 0.8 * factor * slid;
  }
  return {};
}

struct Manners {
  std::vector<Limit> limits;
  Vec push;
  double to_the_right = 0, oncoming = 0;
  bool behind_a_leader = false;
};

bool is_waiting(const Agent& agent) {
  return (agent.waited > 1 && agent.stalled > 3) || (agent.stalled > 60 && agent.desired != Vec{});
}

void heed(const Setting& setting, const Agent& self, const Body& body, int step, Manners& manners,
          Judge& judge) {
  const Agent& other = *body.agent;
  const bool walks = self.desired != Vec{};
  const bool other_walks = other.desired != Vec{};
  const bool asks = walks && self.stalled > 1.5;
  const double cosine = inner(self.desired, other.desired);
  const bool opposed = judge.less(cosine, -0.3);
  const double lead = inner(body.towards, self.desired + other.desired);
  const bool leader =
      !opposed && (walks || other_walks) && judge.less(0, lead) && (other_walks || !asks);
  const bool dodges = self.side_until > step;
  const bool makes_room = walks && !dodges && other.side_until > step;
  const bool defers =
      makes_room || (!dodges && (leader || is_waiting(self) || (other_walks && !walks)));

  const double space = setting.profile(self).personal_space;
  const double margin = 0.06 + space;
  const double following = margin + 0.02;
  manners.limits.push_back(
      no_faster(body.towards, defers ? std::max(body.gap - following, 0.0) / 0.25 +
                                           std::max(inner(other.velocity, body.towards), 0.0)
                                     : std::max(body.gap, 0.0) / 0.1));
  manners.behind_a_leader =
      manners.behind_a_leader || (leader && judge.less(body.gap, following + 0.15));

  double rate = defers ? 8 : 5;
  if (asks && opposed) {
    rate = self.id < other.id ? 3 : 8;
  }
  double kept = makes_room ? margin + 0.4 : margin;
  if (!makes_room && walks && !opposed) {
    kept -= space * saturate(-lead);
  }
  manners.push = manners.push - rate * std::max(kept - body.gap, 0.0) * body.towards;

  const double weight = std::max(-cosine, 0.0) * std::max(inner(body.towards, self.desired), 0.0) *
                        saturate(1 - body.gap / 0.7);
  if (weight > 0) {
    manners.to_the_right += judge.less(-0.3, outer(self.desired, body.towards)) ? weight : -weight;
    manners.oncoming = std::max(manners.oncoming, weight);
  }
}

Vec courteous_move(const Setting& setting, const Agent& self, const Nearby& near,
                   const Manners& manners, Vec walk, double fastest, double firmness,
                   Judge& judge) {
  const auto is_idle = [&](Vec velocity, double error) {
    return firmness > 0 && judge.less(inner(velocity, self.desired),
                                      firmness * std::max(std::min(0.3 * self.top_speed, 0.15),
                                                          0.3 * velocity.norm()),
                                      error);
  };
  walk = within_limits(setting, self, manners.limits, fastest, walk, judge);
  Vec velocity = is_idle(walk, Judge::fine) ? Vec{} : walk;
  const double strength = manners.push.norm();
  const bool pushed = firmness == 0 || judge.less(0.13 * firmness, strength);
  if (pushed && strength > 0) {
    velocity = velocity +
               (1 - 0.1 * firmness / strength) * std::min(0.04 / setting.dt, 1.0) * manners.push;
  }
  const Vec made = collision_free(setting, self, near, velocity, fastest, judge) / setting.dt;
  const double error = setting.coarse / setting.dt;
  const bool stands =
      is_idle(made, error) &&
      (!pushed || judge.less(inner(made, manners.push) / strength, 0.03 * firmness, error));
  return stands ? Vec{} : setting.dt * made;
}

}  // namespace

Agent make_way(const Setting& setting, const Surroundings& around, Agent self, int step,
               Judge& judge) {
  const kernels::Profile& profile = setting.profile(self);
  Vec walk = self.move / setting.dt;
  const double fastest = std::max(walk.norm(), self.top_speed);
  const Nearby near = bodies_near(setting, around, self, fastest, 0.7, judge);
  if (setting.settings<Settings>(self).gives_way == 0) {
    self.move = profile.is(kernels::Profile::rigid)
                    ? collision_free(setting, self, near, walk, fastest, judge)
                    : self.move;
    return self;
  }
  const bool waits = is_waiting(self);
  Manners manners;
  for (const Body& body : near.bodies) {
    if (body.seen && judge.less(body.gap, 0.7, 1e-6)) {
      heed(setting, self, body, step, manners, judge);
    }
  }
  walk = walk - 1.5 * self.top_speed * std::clamp(manners.to_the_right, -1.0, 1.0) *
                    self.desired.perpendicular();
  if (!profile.is(kernels::Profile::rigid)) {
    self.move = setting.dt * shortened(walk, fastest);
    return self;
  }
  const bool unopposed = judge.less(manners.oncoming, 0.1);
  self.waited = manners.behind_a_leader && unopposed ? self.waited + setting.dt : 0;
  judge.doubt_if(std::abs(self.velocity.norm() - 0.2) < Judge::fine);
  double firmness = saturate(1 - self.velocity.norm() / 0.2) * saturate(1 - manners.oncoming / 0.1);
  if (setting.settings<Settings>(self).random > 0 || waits) {
    firmness = setting.settings<Settings>(self).random > 0 ? 0 : 1.5;
  }
  self.move = courteous_move(setting, self, near, manners, walk, fastest, firmness, judge);
  return self;
}

Vec clear_of_bodies(const Setting& setting, const Surroundings& around, const Agent& self,
                    Judge& judge) {
  const Vec velocity = self.move / setting.dt;
  const Nearby near = bodies_near(setting, around, self, velocity.norm(), 0, judge);
  return collision_free(setting, self, near, velocity, velocity.norm(), judge);
}

}  // namespace throng::reference
