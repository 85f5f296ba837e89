// As in leeway_crowd.cpp, the ranges follow from the rules in src/reference/.

#include <map>
#include <set>
#include <tuple>

#include "reference/city.hpp"
#include "verify/leeway.hpp"

namespace throng::verification {
namespace {

using bake::FeatureState;
using kernels::Mind;
using kernels::Order;
using kernels::Walk;
using reference::Agent;
using reference::item;
using reference::narrow;
using reference::Vec;
using reference::widen;

template <class T>
T& entry(std::vector<T>& table, int index) {
  return table.at(static_cast<std::size_t>(index));
}

/// An index into `count` things, or -1.
template <class Count>
int index_or_none(int value, Count count) {
  return std::clamp(value, -1, static_cast<int>(count) - 1);
}

/// `word`, with the bits of `mask` taken from `other`.
int with_bits(int word, int mask, int other) { return (word & ~mask) | (other & mask); }

class FeatureLeeway {
 public:
  explicit FeatureLeeway(const Outcomes& outcomes)
      : outcomes_(outcomes),
        scene_(outcomes.setting.scene),
        rules_(scene_.minds),
        now_(outcomes.before.crowd.step),
        before_(outcomes.before.features),
        got_(outcomes.got.features),
        expected_(outcomes.expected.features),
        features_(expected_) {
    for (const Agent& agent : outcomes.expected.crowd.agents) {
      if (agent.borderline) {
        borderline_.push_back(&agent);
      }
    }
  }

  FeatureState possible() && {
    if (outcomes_.stage == kernels::Stage::think) {
      after_think();
    } else if (outcomes_.stage == kernels::Stage::decide) {
      after_decide();
    } else if (outcomes_.stage == kernels::Stage::walls) {
      lines();
      tiles();
    }
    return std::move(features_);
  }

 private:
  void after_think() {
    for (const int index : outcomes_.expected.crowd.borderline_doors) {
      door(index);
    }
    // By way and by place: how many borderline people could have changed it.
    std::map<int, int> ways;
    std::map<int, int> places;
    for (const Agent* agent : borderline_) {
      const Mind& before = item(before_.mind_state.minds, agent->id);
      const Mind& expected = item(expected_.mind_state.minds, agent->id);
      Mind& mind = entry(features_.mind_state.minds, agent->id);
      feelings(*agent, mind);
      conduct(*agent, mind);
      wayfinding(agent->id, mind);
      order(agent->id, mind);
      knowledge(agent->id);
      for (const int way : std::set{before.way, expected.way, mind.way}) {
        ++ways[way];
      }
      const auto standing = [](const Mind& m) {
        return std::tuple(m.place, m.rank, m.seat, m.lane, m.served);
      };
      for (const int place : std::set{before.place, expected.place, mind.place}) {
        places[place] += standing(mind) != standing(expected) ? 1 : 0;
      }
    }
    for (const auto& [way, people] : ways) {
      if (way >= 0) {
        entry(features_.mind_state.counted, way) = within(
            item(got_.mind_state.counted, way), item(expected_.mind_state.counted, way), people);
      }
    }
    for (const auto& [index, people] : places) {
      if (index >= 0 && people > 0) {
        queue(index, people);
      }
    }
  }

  void door(int index) {
    const int on = std::clamp(item(got_.switches.states, index).on, 0, 1);
    const int bit = item(scene_.switches.all, index).bit;
    entry(features_.switches.states, index).on = on;
    int& truth = entry(features_.switches.truth, bit / kernels::bits_per_word);
    truth = with_bits(truth, 1 << bit % kernels::bits_per_word, -on);
  }

  void feelings(const Agent& agent, Mind& mind) const {
    const Mind& before = item(before_.mind_state.minds, agent.id);
    const Mind& got = item(got_.mind_state.minds, agent.id);
    mind.breaks = nearest_of(
        got.breaks, {before.breaks,
                     now_ + outcomes_.setting.scene.people.roster.personality(agent.id).reaction});
    mind.learnt = nearest_of(got.learnt, {before.learnt, now_});
    mind.caught = nearest_of(got.caught, {before.caught, now_});
    mind.rises =
        nearest_of(got.rises, {before.rises, kernels::never, after(rules_.panic.down, got.rises)});
    mind.exposure =
        within(got.exposure, mind.exposure,
               static_cast<float>(most_tied_neighbours * rules_.period * outcomes_.setting.dt));
    // They swerve round a body in sight, or a hazard.
    Vec obstacle = nearest_of(widen(got.obstacle), widen(before.obstacle),
                              within(widen(got.obstacle), agent.position, 3));
    mind.berth = nearest_of(got.berth, {before.berth, 0.7F});
    for (const kernels::Signal& signal : scene_.switches.signals) {
      obstacle = nearest_of(widen(got.obstacle), obstacle, widen(signal.centre));
      mind.berth = nearest_of(got.berth, {mind.berth, signal.radius + 1.5F});
    }
    mind.obstacle = narrow(obstacle);
  }

  void conduct(const Agent& agent, Mind& mind) const {
    constexpr double furthest_aim = 8.5;  // Metres, unless it is a spot of their place.
    const Mind& before = item(before_.mind_state.minds, agent.id);
    const Mind& got = item(got_.mind_state.minds, agent.id);
    if (before.state < 0) {
      return;
    }
    const kernels::Behaviour& state = item(rules_.states, before.state);
    mind.state = before.state;
    for (int k = 0; k < state.transitions; ++k) {
      mind.state = nearest_of(
          got.state, {mind.state, item(rules_.transitions, state.first_transition + k).to});
    }
    mind.since = nearest_of(got.since, {before.since, now_});
    mind.aim_until = nearest_of(got.aim_until, {before.aim_until, 0, outcomes_.steps_from_now(10)});
    mind.place = nearest_of(got.place, {before.place, item(rules_.states, mind.state).place});
    const kernels::Place place =
        mind.place < 0 ? kernels::Place{} : item(rules_.places, mind.place);
    mind.rank = index_or_none(got.rank, place.slots);
    mind.seat = index_or_none(got.seat, place.seats);
    mind.lane = nearest_of(got.lane, {before.lane, index_or_none(got.lane, place.slots)});
    mind.served = nearest_of(got.served, {before.served, now_, after(place.service, got.served)});
    Vec aim = nearest_of(widen(got.aim), widen(before.aim),
                         within(widen(got.aim), agent.position, furthest_aim));
    for (const int spot : spots_of(place)) {
      aim = nearest_of(widen(got.aim), aim, widen(item(rules_.spots, spot)));
    }
    mind.aim = narrow(aim);
  }

  void wayfinding(int id, Mind& mind) const {
    const Mind& before = item(before_.mind_state.minds, id);
    const Mind& got = item(got_.mind_state.minds, id);
    mind.held = std::clamp(got.held, 0, before.held + rules_.period);
    mind.destination = index_or_none(got.destination, scene_.routes.fields.size());
    mind.cell = index_or_none(got.cell, rules_.ways.cell_count());
    mind.way = index_or_none(got.way, rules_.ways.ways.size());
    if (mind.way >= 0 && item(rules_.ways.ways, mind.way).cell != mind.cell) {
      mind.way = -1;
    }
    mind.restless = std::clamp(got.restless, 0, 1);
    mind.spurned = nearest_of(got.spurned, {before.spurned, before.way, -1});
    mind.spurned_until =
        nearest_of(got.spurned_until, {before.spurned_until, outcomes_.steps_from_now(60)});
  }

  void order(int id, const Mind& mind) {
    const Order& got = item(got_.mind_state.orders, id);
    Order& order = entry(features_.mind_state.orders, id);
    order.course = nearest_of<int>(got.course, {order.course, Order::by_leg, Order::stand,
                                                Order::to_aim, Order::barred, mind.way});
    constexpr int flags = Order::panicked | Order::pushes | Order::caught | Order::contagious |
                          Order::familiar | Order::fallen | Order::swerves;
    const int fear =
        std::min(got.sign & Order::fear_bits, rules_.panic.thoughts << Order::fear_shift);
    order.sign = with_bits(order.sign, flags, got.sign);
    order.sign = with_bits(order.sign, Order::fear_bits | Order::state_bits, fear + mind.state + 1);
  }

  /// People learn only what is true, and forget no cell.
  void knowledge(int id) {
    for (int word = 0; word < rules_.words; ++word) {
      const int index = id * rules_.words + word;
      const int before = item(before_.mind_state.known, index);
      const int got = item(got_.mind_state.known, index);
      entry(features_.mind_state.known, index) =
          word > rules_.door_words ? before | got
                                   : got & (before | item(features_.switches.truth, word));
    }
  }

  /// Each of `people` may have moved the others by one rank, or freed or taken one seat.
  void queue(int index, int people) {
    const kernels::Place& place = item(rules_.places, index);
    for (const int spot : spots_of(place)) {
      entry(features_.mind_state.holders, spot) = -1;
    }
    kernels::PlaceState& state = entry(features_.mind_state.place_states, index);
    state.queued = state.seated = 0;
    for (const Agent& agent : outcomes_.expected.crowd.agents) {
      Mind& mind = entry(features_.mind_state.minds, agent.id);
      if (mind.place != index) {
        continue;
      }
      if (!agent.borderline) {
        move_in_queue(agent.id, place, people, mind);
      }
      if (mind.rank >= 0) {
        entry(features_.mind_state.holders, place.first_slot + mind.rank) = agent.id;
        ++state.queued;
      } else if (mind.seat >= 0) {
        entry(features_.mind_state.holders, place.first_seat + mind.seat) = agent.id;
        ++state.seated;
      }
    }
  }

  void move_in_queue(int id, const kernels::Place& place, int people, Mind& mind) const {
    const Mind& before = item(before_.mind_state.minds, id);
    const Mind& got = item(got_.mind_state.minds, id);
    const int rank = index_or_none(got.rank, place.slots);
    const bool is_at_head = before.rank == 0;
    // The head may be let in, and someone who asks to join may get one of the last slots.
    const bool may_be_in_or_out =
        is_at_head || (before.rank < 0 && std::max(rank, mind.rank) >= place.slots - people);
    if (is_at_head) {
      mind.seat = index_or_none(got.seat, place.seats);
    }
    if (rank >= 0 && mind.rank >= 0) {
      mind.rank = within(rank, mind.rank, people);
    } else if (rank != mind.rank && may_be_in_or_out) {
      mind.rank = rank;
      mind.held = std::clamp(got.held, 0, before.held + rules_.period);
      mind.lane = nearest_of(got.lane, {mind.lane, before.lane, place.tail});
      mind.served = nearest_of(got.served, {before.served, now_, after(place.service, got.served)});
    }
  }

  void after_decide() {
    for (const Agent* agent : borderline_) {
      if (!features_.mind_state.orders.empty()) {
        int& sign = entry(features_.mind_state.orders, agent->id).sign;
        sign = with_bits(sign, Order::urgent, item(got_.mind_state.orders, agent->id).sign);
      }
      if (!features_.walks.empty()) {
        walk(*agent);
      }
    }
  }

  /// They go on by one link at most, or take over the walk of their leader, whose id is lower.
  void walk(const Agent& agent) {
    const bake::Streets& streets = scene_.streets;
    const Walk& before = item(before_.walks, agent.id);
    const Walk& got = item(got_.walks, agent.id);
    const int leader = outcomes_.setting.scene.people.roster.group(agent.id).first;
    const Walk led = leader == agent.id ? before : item(features_.walks, leader);
    Walk& walk = entry(features_.walks, agent.id);
    walk.goal = index_or_none(got.goal, streets.corners.size());
    walk.link = index_or_none(got.link, streets.links.size());
    for (int k = 0; k < 3; ++k) {
      const int shifted = k == 0 ? before.goal : before.past[k - 1];
      walk.past[k] = nearest_of(got.past[k], {before.past[k], shifted, led.past[k]});
    }
    walk.hops = nearest_of(got.hops, {before.hops, before.hops + 1, led.hops});
    int longest = 0;
    for (const kernels::StreetLink& link : streets.links) {
      longest = std::max(longest, link.length);
    }
    walk.walked = nearest_of(
        got.walked, {std::clamp(got.walked, before.walked, before.walked + longest), led.walked});
    walk.mode = std::clamp<int>(got.mode, Walk::walking, Walk::entering);
    walk.form = std::clamp<int>(got.form, Walk::apart, Walk::on_right);
    const Vec aim = widen(got.aim);
    walk.aim =
        narrow(nearest_of(aim, nearest_of(aim, widen(before.aim), widen(led.aim)),
                          within(aim, agent.position, longest / 100.0 + kernels::district_size)));
  }

  /// A line's counts are in doubt by one for each person who could have crossed it or not.
  void lines() {
    for (std::size_t k = 0; k < scene_.lines.size(); ++k) {
      const auto people = static_cast<int>(std::ranges::count_if(
          outcomes_.expected.crowd.agents,
          [&](const Agent& agent) { return grazes(scene_.lines[k], agent); }));
      for (const std::size_t side : {2 * k, 2 * k + 1}) {
        features_.crossings[side] = within(std::max(got_.crossings[side], before_.crossings[side]),
                                           expected_.crossings[side], people);
      }
    }
  }

  [[nodiscard]] bool grazes(const kernels::Segment& line, const Agent& agent) const {
    const double margin = 10 * outcomes_.setting.coarse;
    const Vec start = agent.position - agent.move;
    const Agent* const other =
        agent.borderline ? find_agent(outcomes_.got.crowd, agent.id) : nullptr;
    const double reach = std::max(agent.move.norm(), other != nullptr ? other->move.norm() : 0);
    if ((reference::closest_point(line, start) - start).norm() > reach + margin) {
      return false;
    }
    const Vec a{line.ax, line.ay};
    const Vec b{line.bx, line.by};
    const auto is_on = [&](Vec point, Vec from, Vec to) {
      return (reference::closest_point(from, to, point) - point).norm() < margin;
    };
    return agent.borderline || is_on(start, a, b) || is_on(agent.position, a, b) ||
           is_on(a, start, agent.position) || is_on(b, start, agent.position);
  }

  /// The tile on which a borderline person ends stays as it was, or takes their heading.
  void tiles() {
    if (features_.flows.empty()) {
      return;
    }
    const reference::Setting& setting = outcomes_.setting;
    const reference::HumanMap map(setting, {});
    for (const Agent* agent : borderline_) {
      const Agent* const got = find_agent(outcomes_.got.crowd, agent->id);
      if (got == nullptr || !std::isfinite(got->position.norm())) {
        continue;
      }
      reference::Judge unheeded(0);
      for (const std::size_t tile :
           {map.tile_at(agent->position, unheeded), map.tile_under(got->position)}) {
        const int entered = flow_after_entry(setting, outcomes_.before, tile, agent->heading);
        if (got_.flows[tile] == before_.flows[tile] || got_.flows[tile] == entered) {
          features_.flows[tile] = got_.flows[tile];
        }
      }
    }
  }

  /// The nearest to `step` that is `span` from now.
  [[nodiscard]] int after(kernels::Span span, int step) const {
    return std::clamp(step, now_ + span.low, now_ + span.high);
  }

  static std::vector<int> spots_of(const kernels::Place& place) {
    std::vector<int> spots;
    for (int k = 0; k < place.slots + place.seats; ++k) {
      spots.push_back(k < place.slots ? place.first_slot + k : place.first_seat + k - place.slots);
    }
    return spots;
  }

  const Outcomes& outcomes_;
  const bake::Baked& scene_;
  const bake::Minds& rules_;
  int now_;
  const FeatureState &before_, &got_, &expected_;
  FeatureState features_;
  std::vector<const Agent*> borderline_;  ///< In order of id.
};

}  // namespace

FeatureState possible_features(const Outcomes& outcomes) {
  return FeatureLeeway(outcomes).possible();
}

}  // namespace throng::verification
