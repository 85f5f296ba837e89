// The ranges here follow from the rules in src/reference/, and must widen when those do. The test
// `WhateverAStageGivesIsWithinItsLeeway` says when.

#include <numbers>

#include "kernels/models/biocrowds/settings.hpp"
#include "reference/movers.hpp"
#include "verify/leeway.hpp"

namespace throng::verification {
namespace {

using kernels::Stage;
using reference::Agent;
using reference::item;
using reference::Vec;

Vec unit(Vec vector) { return vector == Vec{} ? Vec{1, 0} : vector / vector.norm(); }

/// One borderline agent. A quantity that a stage does not name takes no decision there.
class AgentLeeway {
 public:
  AgentLeeway(const Outcomes& outcomes, const Agent& before, const Agent& got, Agent& agent)
      : outcomes_(outcomes),
        scene_(outcomes.setting.scene),
        profile_(outcomes.setting.profile(before)),
        dt_(outcomes.setting.dt),
        before_(before),
        got_(got),
        agent_(agent) {}

  void apply() {
    switch (outcomes_.stage) {
      case Stage::think:
        return think();
      case Stage::decide:
        return decide();
      case Stage::steer:
        return steer();
      case Stage::pressure:
        return pressure();
      case Stage::separate:
        return separate();
      case Stage::walls:
        return walls();
      case Stage::gait:
        return gait();
      default:
        return;
    }
  }

 private:
  void think() {
    const bake::Minds& rules = scene_.minds;
    const kernels::Personality own = scene_.people.roster.personality(before_.id);
    agent_.leg = nearest_of(got_.leg, {before_.leg, own.leg, rules.idle_leg});
    const auto states = static_cast<int>(rules.states.size());
    for (int state = 0; state < states; ++state) {
      if (const int leg = item(rules.state_legs, own.crowd * states + state); leg >= 0) {
        agent_.leg = nearest_of(got_.leg, {agent_.leg, leg});
      }
    }
    agent_.profile = nearest_of(
        got_.profile, {before_.profile, own.profile, rules.first_panic_profile + own.crowd});
    agent_.radius = nearest_of<double>(
        got_.radius, {item(scene_.people.profiles, own.profile).radius, kernels::lying_radius});
    // Strolling, walking or running.
    agent_.top_speed =
        nearest_of<double>(got_.top_speed, {before_.top_speed, 0.6 * own.pace, own.pace,
                                            std::min(own.pace * (1 + 1.1 * own.mobility), 10.0)});
    agent_.stalled = nearest_of(got_.stalled, {before_.stalled, 0.0});
  }

  void decide() {
    agent_.normal = nearest_of(got_.normal, unit(got_.normal), {});
    agent_.desired = shortened(got_.desired, 1);
    agent_.arrived = std::clamp(got_.arrived, -1, 1);
    agent_.stalled = nearest_of(got_.stalled, {before_.stalled, 0.0});
    if (before_.heading == Vec{} || agent_.heading != before_.heading) {
      agent_.heading = unit(got_.heading);
      agent_.facing = unit(got_.facing);
    }
    if (scene_.people.roster.group(before_.id).second > 1) {
      const double catching_up = 1.3 * scene_.people.roster.member(before_.id).pace;
      agent_.top_speed = std::clamp(got_.top_speed, 0.0, std::max(catching_up, before_.top_speed));
    }
    agent_.home = nearest_of(got_.home, before_.home, before_.position);
    agent_.homing_until =
        nearest_of(got_.homing_until, {before_.homing_until, outcomes_.steps_from_now(6)});
    agent_.side = nearest_of(got_.side, {before_.side, -1, 1});
    agent_.side_until =
        nearest_of(got_.side_until, {before_.side_until, outcomes_.steps_from_now(2)});
  }

  void steer() {
    if (profile_.model == kernels::model_key("aggregate")) {
      return;
    }
    if (profile_.model == kernels::model_key("orca") ||
        profile_.model == kernels::model_key("biocrowds")) {
      agent_.heading = unit(got_.heading);
      agent_.speed = std::clamp(got_.speed, 0.0,
                                std::max<double>(profile_.max_speed, 1.5 * before_.top_speed));
    } else {
      steer_with_inertia();
    }
    agent_.move = agent_.speed * dt_ * agent_.heading;
    if (profile_.model == kernels::model_key("biocrowds")) {
      agent_.desired = shortened(got_.desired, 1);
      // The seconds of a detour, which jump to their end when it is given up.
      constexpr std::size_t k = kernels::biocrowds::detour_column;
      const double detour =
          within(got_.own[k], before_.own[k], dt_ * (1 + before_.velocity.norm()));
      agent_.own[k] = nearest_of(got_.own[k], {detour, before_.own[k] >= 20 ? 22 : detour});
    }
  }

  void steer_with_inertia() {
    constexpr double quickest_turn = 0.15;                      // Seconds.
    constexpr double hardest_braking = 8, hardest_start = 3.4;  // m/s².
    constexpr double lowest_timer = -0.4, longest_stop = 1.3;   // Seconds.
    constexpr double squeeze_time = 0.8;                        // Seconds.
    constexpr double density_per_neighbour_second = 0.29;       // One in half a disc of 1.49 m.
    agent_.heading = within(unit(got_.heading), before_.heading, dt_ / quickest_turn);
    agent_.speed = std::clamp(got_.speed, std::max(before_.speed - hardest_braking * dt_, 0.0),
                              before_.speed + hardest_start * dt_);
    // The first of their own columns times a stop, and the second a squeeze.
    agent_.own[0] = std::clamp(got_.own[0], lowest_timer, longest_stop);
    agent_.own[1] = std::clamp(got_.own[1], 0.0, squeeze_time);
    agent_.waited = std::clamp(got_.waited, lowest_timer, std::max(before_.waited + dt_, 0.0));
    agent_.density = within(got_.density, agent_.density,
                            most_tied_neighbours * density_per_neighbour_second * dt_);
  }

  void pressure() {
    agent_.move =
        shortened(got_.move, std::max((before_.top_speed + 1) * dt_, before_.move.norm()));
  }

  void separate() {
    constexpr double fastest_push = 2;  // m/s.
    agent_.crowded_out = std::clamp(got_.crowded_out, 0, 1);
    if (profile_.model == kernels::model_key("aggregate")) {
      agent_.move = shortened(
          got_.move, std::max((before_.top_speed + fastest_push) * dt_, before_.move.norm()));
    } else if (profile_.model == kernels::model_key("biocrowds")) {
      agent_.move =
          shortened(got_.move, slid(std::max(before_.top_speed * dt_, before_.move.norm())));
      agent_.waited = nearest_of(got_.waited, {0.0, before_.waited, before_.waited + dt_});
    } else {
      agent_.move = within(got_.move, before_.move, fastest_push * dt_);
      // The push of one neighbour who overlaps them by a whole body.
      agent_.resistance = within(std::max(got_.resistance, 0.0), agent_.resistance,
                                 15 * before_.radius + 1.5 * profile_.personal_space);
    }
  }

  void walls() {
    const reference::Setting& setting = outcomes_.setting;
    reference::Judge unheeded(setting.coarse);
    const Vec shoved = out_of_movers(setting, movers_after(setting, outcomes_.before.crowd.step),
                                     before_, unheeded);
    agent_.move = shortened(got_.move, slid(before_.move.norm() + (shoved - before_.move).norm()));
    agent_.position = before_.position + agent_.move;
  }

  /// The longest that walls make a move: a corner may throw it back, and they push out of an
  /// overlap.
  [[nodiscard]] double slid(double length) const {
    return 2 * (length + std::clamp(before_.radius - before_.clearance, 0.0, before_.radius / 5)) +
           2e-3;
  }

  void gait() {
    constexpr double most_strides = 4;  // A second.
    constexpr double shuffle = 0.3;     // Metres: the step of someone who is hardly walking.
    const double turn = 2 * std::numbers::pi * dt_;
    agent_.facing = within(unit(got_.facing), before_.facing, turn);
    const double advance = got_.gait_phase - before_.gait_phase;
    agent_.gait_phase = std::fmod(
        before_.gait_phase + std::min(advance - std::floor(advance), most_strides * dt_), 1);
    for (Vec Agent::*foot : {&Agent::left_foot, &Agent::right_foot}) {
      agent_.*foot = within(got_.*foot, agent_.*foot,
                            shuffle + (before_.*foot).norm() + 2 * turn * (agent_.*foot).norm());
    }
    agent_.anchor = nearest_of(got_.anchor, before_.anchor, before_.position);
    agent_.stalled = nearest_of(got_.stalled, {0.0, before_.stalled + dt_});
  }

  const Outcomes& outcomes_;
  const bake::Baked& scene_;
  const kernels::Profile& profile_;
  double dt_;
  const Agent &before_, &got_;
  Agent& agent_;
};

/// Lets the head of a queue in, or keeps them out, as the other back end did.
void settle_entry(const Outcomes& outcomes, std::size_t queue, const Agent& entrant,
                  reference::Crowd& crowd) {
  const int waiting = outcomes.before.crowd.heads[queue];
  const int change =
      std::clamp(outcomes.got.crowd.heads[queue], waiting, waiting + 1) - crowd.heads[queue];
  crowd.heads[queue] += change;
  crowd.spawned += change;
  const auto place = std::ranges::lower_bound(crowd.agents, entrant.id, {}, &Agent::id);
  if (change > 0) {
    crowd.agents.insert(place, entrant);
  } else if (change < 0) {
    crowd.agents.erase(place);
  }
}

}  // namespace

reference::Crowd possible_crowd(const Outcomes& outcomes) {
  reference::Crowd crowd = outcomes.expected.crowd;
  for (Agent& agent : crowd.agents) {
    if (!agent.borderline) {
      continue;
    }
    const Agent* const before = find_agent(outcomes.before.crowd, agent.id);
    const Agent* const got = find_agent(outcomes.got.crowd, agent.id);
    if (before != nullptr && got != nullptr) {
      crowd.settled -= agent.leg < 0 ? 1 : 0;
      AgentLeeway(outcomes, *before, *got, agent).apply();
      crowd.settled += agent.leg < 0 ? 1 : 0;
    }
  }
  for (const auto& [queue, entrant] : outcomes.expected.crowd.borderline_entrants) {
    settle_entry(outcomes, queue, entrant, crowd);
  }
  return crowd;
}

}  // namespace throng::verification
