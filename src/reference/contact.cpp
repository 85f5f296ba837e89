// Contact with people (Pelechano, Allbeck and Badler 2007, sections 4.1.2 and 4.1.5) and with
// walls.

#include <utility>

#include "reference/chance.hpp"
#include "reference/city.hpp"
#include "reference/movers.hpp"
#include "reference/stages.hpp"

namespace throng::reference {
namespace {

/// Where in a small square someone counts as standing, when they share a point with another.
Vec private_offset(const Setting& setting, const Agent& agent) {
  return 7e-4 * Vec{draw_fraction(setting.seed, Stream::parting, agent.id, 0),
                    draw_fraction(setting.seed, Stream::parting, agent.id, 1)};
}

Agent feel_neighbours(const Setting& setting, const Surroundings& around, Agent self,
                      Judge& judge) {
  const std::vector<kernels::Leg>& legs = setting.scene.routes.legs;
  const double space = setting.profile(self).personal_space;
  const bool stalled = self.leg >= 0 && self.stalled > 5;
  const int party = stalled ? item(legs, self.leg).party : kernels::Leg::no_party;
  bool crowded_out = stalled && item(legs, self.leg).kind == kernels::Leg::spread;

  const double near = std::max(space, self.stalled > 15 ? 0.45 : 0.3);

  Vec push;
  bool firm = true;
  self.resistance = 0;
  for (const Agent* neighbour : around.near(self, 1.5)) {
    const Agent& other = *neighbour;
    const Vec d = offset_between(setting, self, other, self.position - other.position);
    const double apart = d.norm() - self.radius - other.radius;
    if (is_lying(other) || apart > near + Judge::fine || setting.wall_between(self, other, judge)) {
      continue;
    }
    // Eq. 13, as a velocity.
    const double overlap = contact_distance(self, other) - d.norm();
    const double speed = 6 * std::max(overlap, 0.0) + 1.5 * std::max(overlap + space, 0.0);
    const Vec repulsion = speed / d.norm() * d;
    push = push + repulsion;
    if (overlap > -Judge::fine && judge.less(inner(self.desired, other.desired), 0.8) &&
        judge.less(0, overlap)) {
      firm = false;
    }
    self.resistance += std::max(-inner(repulsion, self.desired), 0.0);
    if (party != kernels::Leg::no_party && other.leg < 0 &&
        item(legs, -1 - other.leg).party == party && judge.less(apart, near)) {
      crowded_out = true;
    }
  }
  const double footing = firm ? 0.2 * saturate(1 - self.speed / 0.05) : 0.0;
  push = push.norm() > footing ? std::min(push.norm() - footing, 2.0) / push.norm() * push : Vec{};
  self.move = self.move + std::min(setting.dt, 0.04) * push;
  self.crowded_out = crowded_out ? 1 : 0;
  return self;
}

struct Stand {
  Vec position;
  double clearance;
};

/// `position`, pushed off the nearest wall up to three times. The clearance is at most `radius`.
Stand off_walls(const Setting& setting, Vec position, double radius, Judge& judge) {
  for (int pushes = 0;; ++pushes) {
    Judge which_wall(setting.coarse);
    const auto wall = setting.nearest_wall_point(position, radius, which_wall);
    const double distance = wall ? (position - *wall).norm() : radius;
    if (pushes == 3 || !judge.shorter(distance, radius - 1e-3) || distance == 0) {
      return {position, distance};
    }
    judge.doubt_if(which_wall.borderline());
    position = *wall + radius / distance * (position - *wall);
  }
}

}  // namespace

Vec slide(const Setting& setting, const Agent& agent, Judge& judge) {
  const double radius = std::min(agent.radius, agent.clearance + agent.radius / 5);
  const double length = agent.move.norm();
  if (length + radius <= agent.clearance) {
    judge.doubt_if(length + radius > agent.clearance - Judge::fine);
    return agent.position + agent.move;
  }
  const double longest_pieces = length / (0.75 * radius);
  judge.doubt_if(longest_pieces > 0.5 &&
                 std::abs(longest_pieces - std::round(longest_pieces)) < Judge::fine);
  const int pieces = static_cast<int>(longest_pieces) + 1;
  Stand now{agent.position, agent.clearance};
  for (int piece = 0; piece < pieces; ++piece) {
    const Stand next = off_walls(setting, now.position + agent.move / pieces, radius, judge);
    if (judge.shorter(next.clearance, std::min(0.85 * radius, now.clearance)) ||
        !judge.shorter((next.position - now.position).norm(), now.clearance + next.clearance)) {
      break;
    }
    now = next;
  }
  return now.position;
}

Vec offset_between(const Setting& setting, const Agent& self, const Agent& other, Vec offset) {
  return offset.norm() < 1e-5 ? private_offset(setting, self) - private_offset(setting, other)
                              : offset;
}

void separate(const Setting& setting, Crowd& crowd) {
  // The pushes of the other models come first, and `aggregate` sees the moves that they lead to.
  const Surroundings unpushed(crowd.agents);
  update_agents(setting, crowd.agents, [&](Agent self, Judge& judge) {
    const Agent pushed = feel_neighbours(setting, unpushed, self, judge);
    self.crowded_out = pushed.crowded_out;
    if (setting.profile(self).model == kernels::model_key("biocrowds")) {
      return make_way(setting, unpushed, self, crowd.step, judge);
    }
    return setting.profile(self).is(kernels::Profile::pushed) ? pushed : self;
  });
  keep_apart(setting, crowd.agents);
}

void walls(const Setting& setting, State& state) {
  Crowd& crowd = state.crowd;
  const std::vector<Agent> before = crowd.agents;
  std::vector<bool> is_shoved;
  const std::vector<MovingShape> movers = movers_after(setting, crowd.step);
  const Surroundings around(crowd.agents);
  update_agents(setting, crowd.agents, [&](Agent agent, Judge& judge) {
    const Vec own = std::exchange(agent.move, out_of_movers(setting, movers, agent, judge));
    is_shoved.push_back(agent.move != own);
    Vec end = agent.position + agent.move;
    if (is_lying(agent)) {
      end = agent.position;
    } else if (!setting.profile(agent).is(kernels::Profile::rigid)) {
      end = slide(setting, agent, judge);
    } else if (agent.move != own) {
      end = agent.position + clear_of_bodies(setting, around, agent, judge);
    }
    agent.move = end - agent.position;
    agent.position = end;
    return agent;
  });
  if (!state.features.flows.empty()) {
    take_tiles(setting, before, is_shoved, state);
  }
}

}  // namespace throng::reference
