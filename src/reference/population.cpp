// Entering and leaving.

#include <tuple>

#include "reference/chance.hpp"
#include "reference/movers.hpp"
#include "reference/stages.hpp"

namespace throng::reference {

Agent newcomer(const Setting& setting, const kernels::Arrival& who, Vec place, double speed) {
  Agent agent;
  agent.id = who.id;
  agent.leg = who.leg;
  agent.profile = who.profile;
  agent.radius = setting.profile(agent).radius;
  agent.top_speed = who.top_speed;
  agent.position = agent.anchor = place;
  agent.speed = speed;
  agent.density = 2;
  agent.facing = {1, 0};
  agent.gait_phase = draw_fraction(setting.seed, Stream::gait, who.id, 0);
  return agent;
}

void spawn(const Setting& setting, Crowd& crowd) {
  const bake::People& people = setting.scene.people;
  Judge judge(setting.coarse);
  crowd.borderline_entrants.clear();
  const auto overlaps_any = [&](const Agent& agent, const std::vector<Agent>& others,
                                const Buckets& filed) {
    bool overlaps = false;
    for (const std::size_t index : filed.near(agent.position, 1.0)) {
      const Agent& other = others[index];
      const double distance = (other.position - agent.position).norm();
      overlaps = overlaps ||
                 (other.leg != gone && judge.less(distance, agent.radius + other.radius, 1e-6));
    }
    return overlaps;
  };

  std::vector<std::tuple<int, int, std::size_t>> due;  // Step, id and queue.
  for (std::size_t queue = 0; queue < crowd.queues.size(); ++queue) {
    if (crowd.heads[queue] < crowd.queues[queue].end) {
      const kernels::Arrival& who = item(crowd.arrivals, crowd.heads[queue]);
      if (who.due <= crowd.step) {
        due.emplace_back(who.due, who.id, queue);
      }
    }
  }
  std::sort(due.begin(), due.end());

  const Buckets present = due.empty() ? Buckets{} : file_agents(crowd.agents);
  const std::vector<MovingShape> movers = movers_after(setting, crowd.step);
  std::vector<Agent> bidders;
  Buckets bids;
  for (const auto& [step, id, index] : due) {
    const kernels::Entrance& entrance = crowd.queues[index].entrance;
    const kernels::Arrival& who = item(crowd.arrivals, crowd.heads[index]);
    const auto pick = static_cast<int>(draw_word(setting.seed, Stream::entry, id, crowd.step) / 2);
    const bool tries_own =
        entrance.places == 0 || (step == crowd.step && entrance.has_own_place == 1);
    const Vec place =
        widen(tries_own ? entrance.own_place
                        : item(people.places, entrance.first_place + pick % entrance.places));
    const Agent agent = newcomer(setting, who, place, who.top_speed);
    judge = Judge(setting.coarse);
    for (const auto& [unused, rival] : crowd.borderline_entrants) {
      judge.doubt_if((rival.position - place).norm() < rival.radius + agent.radius);
    }
    const auto covers = [&](const MovingShape& mover) {
      return mover.covers(place, agent.radius, judge);
    };
    const bool has_room =
        std::ranges::none_of(movers, covers) && !overlaps_any(agent, crowd.agents, present);
    const bool enters = has_room && !overlaps_any(agent, bidders, bids);
    if (setting.judging && judge.borderline()) {
      crowd.borderline_entrants[index] = agent;
    }
    if (!has_room) {
      continue;
    }
    if (enters) {
      crowd.agents.push_back(agent);
      ++crowd.heads[index];
      ++crowd.spawned;
    }
    bids.add(bidders.size(), place, place);
    bidders.push_back(agent);
  }
  std::sort(crowd.agents.begin(), crowd.agents.end(),
            [](const Agent& a, const Agent& b) { return a.id < b.id; });
  for (Agent& agent : crowd.agents) {
    agent.desired = agent.normal = agent.move = {};
    agent.clearance = agent.give = 0;
    agent.arrived = agent.crowded_out = 0;
  }
}

void retire(const Setting& setting, State& state) {
  Crowd& crowd = state.crowd;
  for (Agent& agent : crowd.agents) {
    if (agent.arrived == -1) {
      agent.leg = -1 - agent.leg;
      agent.stalled = 0;
      --crowd.settled;
      continue;
    }
    if (agent.arrived == 0 && agent.crowded_out == 0) {
      continue;
    }
    const int next = item(setting.scene.routes.legs, agent.leg).next;
    if (agent.arrived == 0 || next == kernels::Leg::stay) {
      agent.leg = -1 - agent.leg;
      ++crowd.settled;
    } else if (next == kernels::Leg::leave) {
      agent.leg = gone;
      ++crowd.exited;
      state.note(Event::Kind::exited, agent.id, -1);
    } else {
      agent.leg = next;
    }
  }
  crowd.agent_steps += std::ssize(crowd.agents);
  if (!crowd.agents.empty() || crowd.exited < setting.scene.info.people) {
    ++crowd.step;
  }
}

}  // namespace throng::reference
