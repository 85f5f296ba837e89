// States, their transitions and their actions.

#include <numbers>

#include "reference/thought.hpp"

namespace throng::reference {

using kernels::Behaviour;
using kernels::Transition;

namespace {

int salted(int step, int salt) {
  return static_cast<int>(mixed(static_cast<std::uint32_t>(step))) ^ salt;
}

}  // namespace

void Thought::change_leg(int leg) {
  state_.crowd.settled -= self_.leg < 0 ? 1 : 0;
  self_.leg = leg;
}

int Thought::leg_for_state() const {
  const int leg = item(rules_.state_legs,
                       personality_.crowd * static_cast<int>(rules_.states.size()) + mind_.state);
  return leg == -1 ? personality_.leg : leg;
}

void Thought::leave_place() { mind_.seat = mind_.rank = -1; }

void Thought::enter(int state) {
  if (std::exchange(mind_.place, item(rules_.states, state).place) !=
      item(rules_.states, state).place) {
    leave_place();
  }
  order_.sign += state - std::exchange(mind_.state, state);
  mind_.since = now_;
  mind_.aim_until = mind_.held = 0;
  self_.stalled = 0;
  change_leg(leg_for_state());
  log(Event::Kind::state, state);
}

bool Thought::condition_holds(int when) {
  const int action = item(rules_.states, mind_.state).action;
  const bool is_seated = mind_.seat >= 0;
  if (when == Transition::arrived && mind_.place >= 0) {
    return is_seated &&
           (judge_.less(3, mind_.held * setting_.dt) ||
            within(
                widen(item(rules_.spots, item(rules_.places, mind_.place).first_seat + mind_.seat)),
                0.45));
  }
  if (when == Transition::arrived) {
    const bool is_safe =
        action == Behaviour::flee && order_.course == Order::by_leg && self_.leg == rules_.idle_leg;
    return self_.leg < 0 || is_safe ||
           (action == Behaviour::follow && order_.course == Order::stand);
  }
  if (when == Transition::impatient) {
    const int waited = action == Behaviour::wait ? now_ - mind_.since : mind_.held;
    return personality_.patience < (mind_.rank < 0 ? waited : now_ - mind_.served);
  }
  return when == Transition::always || (when == Transition::admitted && is_seated) ||
         (when == Transition::served && is_seated && mind_.served <= now_) ||
         when == (is(Order::panicked) ? Transition::panicked : Transition::calm) ||
         (when == Transition::caught && is(Order::caught));
}

bool Thought::is_due(int transition, const std::vector<Seen>& people) {
  const Transition& way = item(rules_.transitions, transition);
  double close = 1;
  bool has_company = way.near < 0;
  for (const Seen& other : people) {
    close += way.density > 0 && judge_.less(other.offset.norm(), 1.49) ? 1 : 0;
    has_company = has_company || other.state() == way.near;
  }
  const int stay = salted(mind_.since, transition);
  return has_company && close / (std::numbers::pi * 1.49 * 1.49) >= way.density &&
         condition_holds(way.when) &&
         now_ >=
             mind_.since + draw_between(way.after, setting_.seed, Stream::after, self_.id, stay) &&
         luck(Stream::branch, stay) < way.chance &&
         luck(Stream::whim, salted(now_, transition)) < way.rate &&
         (way.signal == -1 || (knows(way.signal) && now_ >= mind_.learnt + personality_.reaction));
}

void Thought::head_for(Vec spot, double reach) {
  mind_.aim = narrow(spot);
  order_.course = within(spot, reach) ? Order::stand : Order::to_aim;
}

bool Thought::use_place(int index) {
  const kernels::Place& place = item(rules_.places, index);
  const auto slot = [&](int k) { return widen(item(rules_.spots, place.first_slot + k)); };
  if (mind_.seat >= 0) {
    head_for(widen(item(rules_.spots, place.first_seat + mind_.seat)), 0.45);
    order_.course = judge_.less(3, mind_.held * setting_.dt) ? Order::stand : order_.course;
    return true;
  }
  if (mind_.rank < 0) {
    if (within(slot(place.tail), 2.5) && has_clear_line(slot(place.tail), 0)) {
      bid_ = index;
      order_.course = Order::stand;
    }
    return bid_.has_value();
  }
  if (mind_.rank > place.tail) {
    order_.course = Order::stand;
    return true;
  }
  int next = std::max(mind_.rank, mind_.lane);
  for (;
       next > mind_.rank && within(slot(next), 1.5) && has_clear_line(slot(next - 1), own_radius());
       --next) {
  }
  head_for(slot(next), 0.45);
  if (order_.course == Order::stand && next > mind_.rank) {
    --next;
  }
  mind_.lane =
      (next == 0 && within(slot(0), 1.5)) || (mind_.rank == 0 && mind_.held > steps_for(10)) ? -1
                                                                                             : next;
  return true;
}

bool Thought::roam(const kernels::Leg& leg) {
  const auto is_in_bounds = [&](Vec point) {
    return !leg.has_outline() ||
           is_inside(setting_.scene.routes.edges, leg.first_edge, leg.edges, point, judge_);
  };
  const bool has_got_there = mind_.aim_until > 0 || self_.leg < 0 || is_in_bounds(self_.position);
  if (has_got_there) {
    Vec aim = widen(mind_.aim);
    if (now_ >= mind_.aim_until || within(aim, 0.9)) {
      aim = self_.position;
      mind_.aim_until = now_ + steps_for(10);
      for (int k = 3; k >= 0; --k) {
        const Vec spot = self_.position + 12 * Vec{luck(Stream::wander_x, salted(now_, k)) - 0.5,
                                                   luck(Stream::wander_y, salted(now_, k)) - 0.5};
        aim = is_in_bounds(spot) && has_clear_line(spot, own_radius()) ? spot : aim;
      }
    }
    head_for(aim, 0.45);
  }
  return has_got_there;
}

bool Thought::pursue(int state) {
  std::vector<Seen> people = look(8);
  std::erase_if(people, [&](const Seen& other) { return other.state() != state; });
  if (const Seen* const other = nearest_of(people)) {
    head_for(other->agent->position, 1.2);
    mind_.aim_until = now_ + steps_for(10);
    return true;
  }
  order_.course = Order::to_aim;
  return mind_.aim_until > now_ && !within(widen(mind_.aim), 0.45);
}

bool Thought::escape(int state) {
  std::vector<Seen> people = state < 0 ? std::vector<Seen>{} : look(8);
  std::erase_if(people, [&](const Seen& other) { return other.state() != state; });
  const Seen* const other = nearest_of(people);
  const kernels::Signal* const hazard = state < 0 ? hazard_near() : nullptr;
  if (other == nullptr && hazard == nullptr) {
    return false;
  }
  const Vec danger = other != nullptr ? other->agent->position : widen(hazard->centre);
  if (leg_for_state() != rules_.idle_leg &&
      !within(danger, other != nullptr ? 3 : 3 + hazard->radius)) {
    return false;
  }
  const Vec away = judge_.direction(self_.position - danger, {1, 0});
  for (const int eighths : {0, 1, -1, 2, -2}) {
    const double angle = (self_.id % 2 == 0 ? eighths : -eighths) * std::numbers::pi / 4;
    if (const Vec spot =
            self_.position + 3 * (std::cos(angle) * away + std::sin(angle) * away.perpendicular());
        has_clear_line(spot, own_radius())) {
      head_for(spot, 0);
      return true;
    }
  }
  return false;
}

void Thought::perform() {
  const Behaviour& state = item(rules_.states, mind_.state);
  const bool needs_no_leg = (state.place >= 0 && use_place(state.place)) ||
                            (state.action == Behaviour::wander &&
                             roam(item(setting_.scene.routes.legs, leg_for_state()))) ||
                            (state.action == Behaviour::follow && pursue(state.other)) ||
                            (state.action == Behaviour::flee && escape(state.other));
  if (needs_no_leg || self_.leg == rules_.idle_leg || (state.place >= 0 && self_.leg < 0)) {
    change_leg(needs_no_leg ? rules_.idle_leg : leg_for_state());
  }
  order_.course = needs_no_leg ? order_.course : Order::by_leg;
}

}  // namespace throng::reference
