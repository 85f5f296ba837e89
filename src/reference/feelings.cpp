// Sight, talk, fear, falls and exposure.

#include <numbers>

#include "reference/thought.hpp"

namespace throng::reference {

bool is_inside(const std::vector<kernels::Segment>& edges, int first, int count, Vec point,
               Judge& judge) {
  double angle = 0;
  for (int k = first; k < first + count; ++k) {
    const kernels::Segment& edge = item(edges, k);
    const Vec a = Vec{edge.ax, edge.ay} - point;
    const Vec b = Vec{edge.bx, edge.by} - point;
    angle += std::atan2(outer(a, b), inner(a, b));
    judge.doubt_if((closest_point(edge, point) - point).norm() < judge.coarse());
  }
  return angle > std::numbers::pi;
}

std::vector<Seen> Thought::look(double range) {
  std::vector<Seen> people;
  for (const Agent* other : around_.near(self_, range)) {
    const Vec offset = other->position - self_.position;
    if (judge_.less(offset.norm(), range) &&
        (offset == Vec{} || has_clear_line(other->position, 0))) {
      people.push_back({other, offset, item(before_.mind_state.orders, other->id).sign});
    }
  }
  return people;
}

const Seen* Thought::nearest_of(const std::vector<Seen>& people) {
  const Seen* nearest = nullptr;
  for (const Seen& other : people) {
    nearest = nearest == nullptr || judge_.less(other.offset.norm(), nearest->offset.norm())
                  ? &other
                  : nearest;
  }
  return nearest;
}

void Thought::converse(const std::vector<Seen>& people) {
  const Seen* speaker = nullptr;
  const auto precedence = [&](const Seen& other) {
    return other.is(Order::leader) ? 0
                                   : 1 + mixed(static_cast<std::uint32_t>(other.agent->id) ^
                                               mixed(static_cast<std::uint32_t>(now_))) /
                                             4;
  };
  for (const Seen& other : people) {
    const bool is_busy =
        thinks(rules_, item(before_.mind_state.orders, other.agent->id), other.agent->id, now_);
    if (!is_busy && (other.is(Order::leader) || judge_.less(other.offset.norm(), 1.49)) &&
        (speaker == nullptr || precedence(other) < precedence(*speaker))) {
      speaker = &other;
    }
  }
  if (speaker == nullptr) {
    return;
  }
  const int id = speaker->agent->id;
  if (speaker->is(Order::leader) || draw_fraction(setting_.seed, Stream::talk, id, now_) <
                                        setting_.scene.people.roster.personality(id).talkative) {
    has_news_ = speaker->is(Order::familiar) && !is(Order::familiar);
    set(Order::familiar, is(Order::familiar) || speaker->is(Order::familiar));
    for (int bit = 0; bit < 31 * (is(Order::familiar) ? 1 + rules_.door_words : rules_.words);
         ++bit) {
      if (((item(before_.mind_state.known, id * rules_.words + bit / 31) &
            item(before_.switches.truth, bit / 31)) >>
               (bit % 31) &
           1) != 0) {
        learn(bit, true);
      }
    }
  }
}

double Thought::notice_signals(int known_before) {
  double fright = 0;
  for (int k = 0; k < std::ssize(switches_.signals); ++k) {
    const kernels::Signal& signal = item(switches_.signals, k);
    const Vec centre = widen(signal.centre);
    const bool is_on = item(before_.switches.states, k).on == 1;
    const bool is_perceived =
        is_on &&
        (signal.radius > 0 ? within(centre, signal.radius) ||
                                 (within(centre, signal.radius + 15) && has_clear_line(centre, 0))
                           : signal.edges == 0 || is_inside(switches_.edges, signal.first_edge,
                                                            signal.edges, self_.position, judge_));
    learn(k, is_on && (is_perceived || knows(k)));
    const bool is_new = knows(k) && (known_before >> k & 1) == 0;
    fright = std::max(fright, (is_perceived ? 1 : (is_new ? 0.8 : 0)) * signal.fright);
    mind_.learnt = is_new ? now_ : mind_.learnt;
  }
  return fright;
}

void Thought::update_fear(const std::vector<Seen>& people, double fright) {
  int panicked = 0;
  int their_fear = 0;
  bool is_led = false;
  for (const Seen& other : people) {
    is_led = is_led || other.is(Order::leader);
    if (other.is(Order::panicked) && !is(Order::panicked)) {
      ++panicked;
      their_fear = std::max(their_fear, fear_in(other.sign));
    }
  }
  const auto is_too_much = [&](double shock) {
    const double total = shock + personality_.proneness;
    return shock > 0 && total != 1 && judge_.less(1, total, 1e-6) && !is_led;
  };
  const int before = fear_in(order_.sign);
  int fear = std::max(before - (is_led ? 3 : 1), 0);
  if (is_too_much(fright)) {
    fear = rules_.panic.thoughts;
  } else if (panicked > 0 && is_too_much(std::min(0.35 + 0.1 * panicked, 0.7))) {
    fear = std::max(fear, their_fear - 2);
  }
  if (before == 0 && fear > 0) {
    mind_.breaks = now_ + personality_.reaction;
  }
  order_.sign += 128 * (fear - before);
  if (const bool panics = fear > 0 && now_ >= mind_.breaks; panics != is(Order::panicked)) {
    set(Order::panicked, panics);
    log(panics ? Event::Kind::panicked : Event::Kind::calmed);
  }
}

void Thought::update_balance(const std::vector<Seen>& people) {
  Vec press;
  bool has_room = true;
  for (const Seen& other : people) {
    const double gap = other.offset.norm() - own_radius() - other.agent->radius;
    if (!other.is(Order::fallen) && gap < 0.05) {
      press = press + (other.is(Order::pushes) ? 1 : 0.3) * (gap - 0.05) /
                          std::max(other.offset.norm(), 1e-3) * other.offset;
      has_room = has_room && !(is(Order::fallen) && judge_.less(gap, 0));
    }
  }
  if (is(Order::fallen)) {
    if (now_ >= mind_.rises && (has_room || now_ - mind_.rises >= steps_for(30))) {
      set(Order::fallen, false);
      log(Event::Kind::got_up);
    }
  } else if (rules_.panic.falls == 1 &&
             judge_.less(
                 luck(Stream::fall, now_),
                 (press.norm() / (0.11 * personality_.mobility) - 1) * 0.1 * seconds_between(),
                 1e-4)) {
    set(Order::fallen, true);
    mind_.rises =
        luck(Stream::rise, now_) < rules_.panic.get_up
            ? now_ + draw_between(rules_.panic.down, setting_.seed, Stream::down, self_.id, now_)
            : kernels::never;
    log(Event::Kind::fell);
  }
}

void Thought::update_exposure(const std::vector<Seen>& people) {
  double closeness = 0;
  for (const Seen& other : people) {
    closeness += other.is(Order::contagious)
                     ? std::max(1 - other.offset.norm() / rules_.contagion.range, 0.0)
                     : 0;
  }
  mind_.exposure = static_cast<float>(mind_.exposure + closeness * seconds_between());
  if (closeness > 0 && !is(Order::caught) && judge_.less(personality_.dose, mind_.exposure, 1e-3)) {
    set(Order::caught, true);
    mind_.caught = now_;
    log(Event::Kind::caught);
  }
  set(Order::contagious,
      is(Order::contagious) ||
          (mind_.caught >= 0 && now_ >= mind_.caught + rules_.contagion.incubation));
}

const kernels::Signal* Thought::hazard_near() {
  const kernels::Signal* nearest = nullptr;
  double gap = 15;
  for (int k = 0; k < std::ssize(switches_.signals); ++k) {
    if (const kernels::Signal& signal = item(switches_.signals, k);
        signal.radius > 0 && knows(k) && within(widen(signal.centre), signal.radius + gap)) {
      nearest = &signal;
      gap = (widen(signal.centre) - self_.position).norm() - signal.radius;
    }
  }
  return nearest;
}

void Thought::choose_obstacle(const std::vector<Seen>& people) {
  std::vector<Seen> lying;
  std::ranges::copy_if(people, std::back_inserter(lying), [&](const Seen& other) {
    return other.is(Order::fallen) && judge_.less(0, inner(other.offset, self_.heading));
  });
  const Seen* const body = nearest_of(lying);
  const kernels::Signal* const hazard = hazard_near();
  set(Order::swerves, body != nullptr || hazard != nullptr);
  if (body != nullptr) {
    mind_.obstacle = narrow(body->agent->position);
    mind_.berth = 0.7F;
  } else if (hazard != nullptr) {
    mind_.obstacle = hazard->centre;
    mind_.berth = hazard->radius + 1.5F;
  }
}

}  // namespace throng::reference
