// The stage `think`, and what minds do to the other stages.

#include <map>

#include "reference/thought.hpp"

namespace throng::reference {
namespace {

bool is_in_doorway(const kernels::Segment& door, const Crowd& crowd, Judge& judge) {
  return std::ranges::any_of(crowd.agents, [&](const Agent& agent) {
    return judge.shorter((closest_point(door, agent.position) - agent.position).norm(), 0.05);
  });
}

void throw_switches(const Setting& setting, State& state) {
  const bake::Switches& switches = setting.scene.switches;
  state.crowd.borderline_doors.clear();
  for (std::size_t k = 0; k < switches.all.size(); ++k) {
    Judge judge(setting.coarse);
    const kernels::Switch& which = switches.all[k];
    kernels::SwitchState& now = state.features.switches.states[k];
    while (now.next_change < which.changes &&
           item(switches.changes, which.first_change + now.next_change).step <= state.crowd.step) {
      now.wanted = item(switches.changes, which.first_change + now.next_change++).on;
    }
    const bool is_door = k >= switches.signals.size();
    if (now.on != now.wanted &&
        !(is_door && now.wanted == 1 && is_in_doorway(which.door, state.crowd, judge))) {
      now.on = now.wanted;
      state.features.switches.truth[static_cast<std::size_t>(which.bit / 31)] ^=
          1 << (which.bit % 31);
      using Kind = Event::Kind;
      state.note(is_door ? (now.on == 1 ? Kind::door_shut : Kind::door_opened)
                         : (now.on == 1 ? Kind::began : Kind::ended),
                 -1, static_cast<int>(is_door ? k - switches.signals.size() : k));
    }
    if (judge.borderline()) {
      state.crowd.borderline_doors.push_back(static_cast<int>(k));
    }
  }
  setting.show_doors(state.features);
}

/// Whether someone could see that door, is bound for it, or could be told of it.
bool may_notice(const bake::Baked& scene, const bake::FeatureState& features,
                const Surroundings& around, const Agent& agent, int door) {
  const bake::Minds& rules = scene.minds;
  const bake::Switches& switches = scene.switches;
  const kernels::Switch& which = item(switches.all, door);
  double sight = 15;
  for (const kernels::Signal& signal : switches.signals) {
    sight = std::max(sight, 15.0 + signal.radius);
  }
  const int way = item(features.mind_state.minds, agent.id).way;
  return (closest_point(which.door, agent.position) - agent.position).norm() < sight ||
         (way >= 0 && item(rules.ways.ways, way).door == door) ||
         std::ranges::any_of(around.near(agent, 3), [&](const Agent* other) {
           return (item(features.mind_state.known, other->id * rules.words + which.bit / 31) >>
                       which.bit % 31 &
                   1) != 0;
         });
}

/// `bidders` are in order of id.
void serve(const Setting& setting, int index, const std::vector<int>& bidders, State& state) {
  const kernels::Place& place = item(setting.scene.minds.places, index);
  bake::FeatureState& features = state.features;
  const auto mind = [&](int id) -> kernels::Mind& {
    return features.mind_state.minds.at(static_cast<std::size_t>(id));
  };
  const std::span slots = std::span(features.mind_state.holders)
                              .subspan(static_cast<std::size_t>(place.first_slot),
                                       static_cast<std::size_t>(place.slots));
  const std::span seats = std::span(features.mind_state.holders)
                              .subspan(static_cast<std::size_t>(place.first_seat),
                                       static_cast<std::size_t>(place.seats));
  std::ranges::replace_if(
      seats, [&](int id) { return id >= 0 && (mind(id).place != index || mind(id).seat < 0); }, -1);
  const auto is_queueing = [&](int id) {
    return id >= 0 && mind(id).place == index && mind(id).rank >= 0;
  };

  const auto free = std::ranges::find(seats, -1);
  if (const int id = slots.front(); free != seats.end() && is_queueing(id) && mind(id).lane == -1) {
    *free = id;
    mind(id).seat = static_cast<int>(free - seats.begin());
    mind(id).rank = -1;
    mind(id).held = 0;
    mind(id).served = state.crowd.step + draw_between(place.service, setting.seed, Stream::service,
                                                      id, state.crowd.step);
    state.note(Event::Kind::admitted, id, index);
  }
  std::vector<int> line;
  std::ranges::copy_if(slots, std::back_inserter(line), is_queueing);
  for (const int id : bidders) {
    if (line.size() < slots.size()) {
      line.push_back(id);
      mind(id).lane = place.tail;
      mind(id).served = state.crowd.step;
      state.note(Event::Kind::queued, id, index);
    }
  }
  for (std::size_t rank = 0; rank < slots.size(); ++rank) {
    slots[rank] = rank < line.size() ? line[rank] : -1;
    if (rank < line.size()) {
      mind(line[rank]).rank = static_cast<int>(rank);
    }
  }
  features.mind_state.place_states.at(static_cast<std::size_t>(index)) = {
      static_cast<int>(line.size()), place.seats - static_cast<int>(std::ranges::count(seats, -1)),
      0};
}

Vec swerve(Vec way, const kernels::Mind& mind, const Agent& agent, Judge& judge) {
  const Vec to = widen(mind.obstacle) - agent.position;
  const double aside = outer(way, to);
  if (way == Vec{} || std::abs(aside) >= mind.berth || !judge.shorter(0, inner(way, to))) {
    return way;
  }
  const double tangent = 1.4 * (mind.berth - std::abs(aside)) *
                         saturate(1 - (to.norm() - mind.berth) / 2) *
                         saturate((agent.clearance - agent.radius) / 0.3);
  const double angle = std::atan(judge.shorter(0, aside) ? -tangent : tangent);
  return std::cos(angle) * way + std::sin(angle) * way.perpendicular();
}

}  // namespace

bool Thought::has_turn(const bake::Minds& minds, int id, int step) {
  return static_cast<int>(mixed(static_cast<std::uint32_t>(id)) % 65536) * minds.period / 65536 ==
         step % minds.period;
}

bool Thought::thinks(const bake::Minds& minds, const Order& order, int id, int step) {
  const bool aims = order.course == Order::stand || order.course == Order::to_aim;
  return (order.sign & Order::urgent) != 0 || has_turn(minds, id, step) ||
         (aims && has_turn(minds, id, step + minds.period / 2));
}

Thought::Thought(const Setting& setting, const bake::FeatureState& before,
                 const Surroundings& around, State& state, Agent& self, Judge& judge)
    : setting_(setting),
      rules_(setting.scene.minds),
      switches_(setting.scene.switches),
      before_(before),
      around_(around),
      state_(state),
      self_(self),
      judge_(judge),
      now_(state.crowd.step),
      personality_(setting.scene.people.roster.personality(self.id)),
      mind_(state.features.mind_state.minds.at(static_cast<std::size_t>(self.id))),
      order_(state.features.mind_state.orders.at(static_cast<std::size_t>(self.id))),
      known_(&state.features.mind_state.known.at(static_cast<std::size_t>(self.id) *
                                                 static_cast<std::size_t>(rules_.words))) {}

std::optional<int> Thought::run() {
  set(Order::urgent, false);
  if (order_.course == Order::unborn) {
    if (mind_.state >= 0) {
      enter(mind_.state);
    }
  } else if (has_turn(rules_, self_.id, now_)) {
    const std::vector<Seen> people = look(2.99);
    const int known_before = known_[0];
    converse(people);
    update_fear(people, notice_signals(known_before));
    update_balance(people);
    update_exposure(people);
    choose_obstacle(people);
    if (order_.course == Order::to_aim ||
        (order_.course != Order::stand && self_.leg >= 0 && self_.leg != rules_.idle_leg)) {
      mind_.held = judge_.less(self_.velocity.norm(), 0.4 * personality_.pace)
                       ? mind_.held + rules_.period
                       : std::max(mind_.held - rules_.period, 0);
    }
    for (int k = 0;
         mind_.state >= 0 && !is(Order::fallen) && k < item(rules_.states, mind_.state).transitions;
         ++k) {
      if (const int index = item(rules_.states, mind_.state).first_transition + k;
          is_due(index, people)) {
        enter(item(rules_.transitions, index).to);
        break;
      }
    }
  } else {
    notice_signals(known_[0]);
  }
  order_.course = is(Order::fallen) ? Order::stand : Order::by_leg;
  if (is(Order::fallen)) {
    leave_place();
  } else if (mind_.state >= 0) {
    perform();
  }
  if (order_.course == Order::by_leg) {
    navigate();
  } else if (has_news_) {
    mind_.way = -1;
  }

  const int action = mind_.state < 0 ? -1 : item(rules_.states, mind_.state).action;
  double speed = personality_.pace;
  if (is(Order::panicked) || action == kernels::Behaviour::flee) {
    speed *= 1 + 1.1 * personality_.mobility;
  } else if (action == kernels::Behaviour::wander && order_.course == Order::to_aim) {
    speed *= 0.6;
  }
  self_.top_speed = std::min(speed, 10.0);
  self_.profile =
      is(Order::panicked) ? rules_.first_panic_profile + personality_.crowd : personality_.profile;
  self_.radius = is(Order::fallen) ? 0.01F : own_radius();
  set(Order::pushes, is(Order::panicked) || personality_.profile % 2 != 0);
  return bid_;
}

void think(const Setting& setting, State& state) {
  const bake::Minds& rules = setting.scene.minds;
  if (rules.period == 0) {
    return;
  }
  throw_switches(setting, state);
  if (state.crowd.step % rules.period == 0) {
    state.features.mind_state.load =
        std::exchange(state.features.mind_state.counted, std::vector<int>(rules.ways.ways.size()));
  }
  const bake::FeatureState before = state.features;
  const Surroundings around(state.crowd.agents);
  std::map<int, std::vector<int>> bidders;
  update_agents(setting, state.crowd.agents, [&](Agent agent, Judge& judge) {
    if (Thought::thinks(rules, item(before.mind_state.orders, agent.id), agent.id,
                        state.crowd.step)) {
      for (const int door : state.crowd.borderline_doors) {
        judge.doubt_if(may_notice(setting.scene, before, around, agent, door));
      }
      if (const auto place = Thought(setting, before, around, state, agent, judge).run()) {
        bidders[*place].push_back(agent.id);
      }
    }
    return agent;
  });
  for (int place = 0; place < std::ssize(rules.places); ++place) {
    serve(setting, place, bidders[place], state);
  }
}

Agent heed(const Setting& setting, bake::FeatureState& features, Agent agent, Judge& judge) {
  const bake::Minds& rules = setting.scene.minds;
  Order& order = features.mind_state.orders.at(static_cast<std::size_t>(agent.id));
  const kernels::Mind& mind = item(features.mind_state.minds, agent.id);
  if (order.course >= 0 && agent.leg >= 0) {
    const kernels::Way& way = item(rules.ways.ways, order.course);
    const std::size_t node = setting.node_under(way.graph, agent.position, judge);
    const bake::Ways::Rooms& rooms = item(rules.ways.rooms, way.graph);
    if (rooms.cells[node] == way.cell) {
      const int word = item(rules.ways.directions, way.first + rooms.locals[node]);
      const Vec downhill =
          Vec{1.0 * static_cast<std::int16_t>(word), 1.0 * static_cast<std::int16_t>(word >> 16)} /
          16384;
      if (word != 0) {
        agent.desired = adapted_to_walls(
            setting, downhill,
            widen(item(setting.scene.routes.graphs, way.graph).graph.place(node)), agent, judge);
      }
    } else if (rooms.cells[node] >= 0) {
      agent.desired = rooms.cells[node] == way.to ? widen(way.onward) : agent.desired;
      order.sign |= Order::urgent;
    }
  } else if (order.course == Order::to_aim) {
    const Vec to = widen(mind.aim) - agent.position;
    agent.desired = judge.less(0.15, to.norm()) ? to / to.norm() : Vec{};
  }
  if ((order.sign & Order::swerves) != 0 && !is_on_trial(agent)) {
    agent.desired = swerve(agent.desired, mind, agent, judge);
  }
  if (order.course == Order::stand || order.course == Order::barred) {
    agent.desired = {};
  }
  if (judge.shorter(agent.clearance, 0.8 * agent.radius)) {
    agent.desired = agent.normal;
  }
  if (order.course == Order::stand ||
      (agent.leg == rules.idle_leg && order.course != Order::to_aim)) {
    agent.stalled = 0;
    agent.arrived = 0;
  }
  if (order.course == Order::unborn && agent.leg == rules.idle_leg) {
    const Vec any{draw_fraction(setting.seed, Stream::wander_x, agent.id, 0) - 0.5,
                  draw_fraction(setting.seed, Stream::wander_y, agent.id, 0) - 0.5};
    agent.heading = agent.facing = judge.direction(any, {1, 0});
  }
  return agent;
}

void count_crossings(const Setting& setting, State& state) {
  for (std::size_t k = 0; k < setting.scene.lines.size(); ++k) {
    const kernels::Segment& line = setting.scene.lines[k];
    const Vec a{line.ax, line.ay};
    const Vec along = Vec{line.bx, line.by} - a;
    for (Agent& agent : state.crowd.agents) {
      const double after = outer(along, agent.position - a) / along.norm();
      const double before = after - outer(along, agent.move) / along.norm();
      const double share =
          inner(agent.position - after / (after - before) * agent.move - a, along) /
          inner(along, along);
      if ((before < 0) != (after < 0) && share >= 0 && share <= 1) {
        ++state.features.crossings[2 * k + (after < 0 ? 1 : 0)];
      }
    }
  }
}

}  // namespace throng::reference
