#include "bake/reach.hpp"

#include <limits>

#include "bake/common.hpp"
#include "scene/words.hpp"

namespace throng::bake {

using kernels::Leg;

std::span<const int> Reach::state_legs_of(int id) const {
  if (journeys_.state_legs.empty()) {
    return {};
  }
  const std::size_t states = journeys_.state_legs.size() / journeys_.first_legs.of_crowds.size();
  const auto crowd =
      static_cast<std::size_t>(std::ranges::upper_bound(first_ids_, id) - first_ids_.begin() - 1);
  return std::span(journeys_.state_legs).subspan(crowd * states, states);
}

float Reach::distance(const Leg& leg, int id, Float2 place) const {
  return leg.kind != Leg::roaming || streets_.is_in_view(ground_, place, leg.reach)
             ? routes_.distance(ground_, leg, id, on_ground(place))
             : kernels::unreachable;
}

int Reach::blocked(Journey journey, Float2 place) const {
  for (int leg = journey.leg; leg >= 0; leg = at(routes_.legs, leg).next) {
    if (distance(at(routes_.legs, leg), journey.id, place) >= kernels::unreachable) {
      return leg;
    }
  }
  for (const int leg : state_legs_of(journey.id)) {
    if (leg >= 0 && distance(at(routes_.legs, leg), journey.id, place) >= kernels::unreachable) {
      return leg;
    }
  }
  return -1;
}

std::optional<std::string> Reach::out_of_reach(Journey journey, Float2 place) const {
  const int index = blocked(journey, place);
  if (index < 0) {
    return std::nullopt;
  }
  const Leg& leg = at(routes_.legs, index);
  if (leg.kind == Leg::down_field) {
    return at(journeys_.field_goals, leg.field);
  }
  if (leg.kind == Leg::roaming) {
    return "the graph of streets";
  }
  const Float2 spot = at(routes_.own_spots, journey.id);
  return "the goal " + scene::in_words(world::Point{spot.x, spot.y}, origin_);
}

double Reach::length(Journey journey, Float2 place) const {
  double total = 0;
  int leg = journey.leg;
  for (; leg >= 0; leg = at(routes_.legs, leg).next) {
    const Leg& part = at(routes_.legs, leg);
    if (part.kind == Leg::straight_on || part.kind == Leg::roaming) {
      break;
    }
    if (part.kind == Leg::own_spot || part.kind == Leg::spread) {
      total += ground_.region().box().width();
    }
    total += part.kind == Leg::circling ? 1.5 * std::abs(part.circle)
                                        : distance(part, journey.id, place);
  }
  return leg == Leg::leave ? total : std::numeric_limits<double>::infinity();
}

}  // namespace throng::bake
