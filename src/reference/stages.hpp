#pragma once

#include "reference/markers.hpp"
#include "reference/setting.hpp"

namespace throng::reference {

inline constexpr int gone = -2147483647;

Agent newcomer(const Setting& setting, const kernels::Arrival& who, Vec place, double speed);

void spawn(const Setting& setting, Crowd& crowd);
void think(const Setting& setting, State& state);
/// What someone's mind makes of the direction of their leg.
Agent heed(const Setting& setting, bake::FeatureState& features, Agent agent, Judge& judge);
/// The nearest point of a leg's goal, which is `point` itself if that is inside.
Vec nearest_goal_point(const bake::Routes& routes, const kernels::Leg& leg, Vec point,
                       Judge& judge);
/// The direction of a route's node, which is at `place`, for someone who may be caught on a wall.
Vec adapted_to_walls(const Setting& setting, Vec downhill, Vec place, const Agent& agent,
                     Judge& judge);
/// The direction that a wanderer wants. It may also set `arrived` and `stalled`.
Vec wander(const Setting& setting, State& state, Agent& agent, Judge& judge);
/// The direction of someone on a guide. It also sets `arrived`, and a marcher's speed and leg.
Vec follow_guide(const Setting& setting, int step, Agent& agent, Judge& judge);
void obey(State& state);
void keep_together(const Setting& setting, State& state);
/// In the nine cells of the grid round someone, themselves included.
/// With a judge of `sight`, those behind walls are left out.
int people_round(const Setting& setting, const Surroundings& around, const Agent& self,
                 Judge* sight = nullptr);
void count_crossings(const Setting& setting, State& state);
void decide(const Setting& setting, State& state);
void pressure(const Setting& setting, State& state);
void separate(const Setting& setting, Crowd& crowd);
void walls(const Setting& setting, State& state);
void gait(const Setting& setting, Crowd& crowd);
void reroute(const Setting& setting, State& state);
void watch_headway(const Setting& setting, State& state);
void retire(const Setting& setting, State& state);

Agent steer_hidac(const Setting& setting, const Surroundings& around, const Agent& self, int step,
                  Judge& judge);
Agent steer_orca(const Setting& setting, const Surroundings& around, Agent self, Judge& judge);

Agent steer_biocrowds(const Setting& setting, const MarkerField& markers,
                      const Surroundings& around, Agent self, int step, Judge& judge);

/// The separation of `biocrowds`.
Agent make_way(const Setting& setting, const Surroundings& around, Agent self, int step,
               Judge& judge);
/// What a rigid body can make of its move, along walls and without overlap.
Vec clear_of_bodies(const Setting& setting, const Surroundings& around, const Agent& self,
                    Judge& judge);
/// The separation of `aggregate`. It keeps the doubts that the agents come with.
void keep_apart(const Setting& setting, std::vector<Agent>& agents);
/// Where the agent's move ends, once walls have had their say.
Vec slide(const Setting& setting, const Agent& agent, Judge& judge);

/// `offset`, from `other` to `self`, or what stands in for it if it has no direction.
Vec offset_between(const Setting& setting, const Agent& self, const Agent& other, Vec offset);

/// From 15 s without progress on, for 4.5 s in every 6.
inline bool is_on_trial(const Agent& agent) {
  return agent.stalled >= 15 && std::fmod(agent.stalled - 15, 6) <= 4.5;
}

inline bool is_lying(const Agent& agent) { return agent.radius < 0.05; }

/// The distance between centres at which two bodies touch, each turned side-on as far as it will.
inline double contact_distance(const Agent& a, const Agent& b) {
  return a.radius + b.radius - (a.give + b.give) * saturate(0.8 - inner(a.desired, b.desired));
}

}  // namespace throng::reference
