#include "bake/places.hpp"

#include "bake/common.hpp"
#include "bake/random_points.hpp"
#include "base/limits.hpp"
#include "scene/words.hpp"

namespace throng::bake {
namespace {

using kernels::Float2;

/// Between two bodies in a queue. Metres.
constexpr float queue_gap = 0.3F;

/// Evenly along the path, with one at either end.
std::vector<Float2> slots_of(const scene::Place& place, const world::Ground& ground, float radius,
                             world::Point origin) {
  const std::vector<world::Point>& path = place.queue;
  double total = 0;
  for (std::size_t k = 1; k < path.size(); ++k) {
    total += distance(path[k - 1], path[k]);
  }
  const int gaps = std::max(static_cast<int>(total / (2 * radius + queue_gap)), 1);
  if (gaps >= limits::queue_slots) {
    place.where.fail(fmt::format("the queue of place \"{}\" holds {} people, and the limit is {}",
                                 place.name, gaps + 1, limits::queue_slots));
  }
  std::vector<Float2> slots;
  std::size_t piece = 1;
  double passed = 0;
  for (int k = 0; k <= gaps; ++k) {
    const double along = total * k / gaps;
    for (; piece + 1 < path.size() && passed + distance(path[piece - 1], path[piece]) < along;
         ++piece) {
      passed += distance(path[piece - 1], path[piece]);
    }
    const double share = (along - passed) / distance(path[piece - 1], path[piece]);
    const world::Point point{path[piece - 1].x + (path[piece].x - path[piece - 1].x) * share,
                             path[piece - 1].y + (path[piece].y - path[piece - 1].y) * share};
    const Float2 slot = world::to_floats(point);
    if (!ground.contains(slot) || ground.clearance(slot, radius) < radius ||
        (k > 0 && !ground.is_straight_walk(slots.back(), slot, 0))) {
      place.where.fail(
          fmt::format("the queue of place \"{}\" is in or against a wall at {}: keep it {} m clear",
                      place.name, scene::in_words(point, origin), radius));
    }
    slots.push_back(slot);
  }
  return slots;
}

/// As far apart as they can be, and from the furthest to the nearest.
std::vector<Float2> seats_of(const scene::Place& place, const world::Ground& ground,
                             const RandomPoints& points, Float2 head, float radius) {
  const auto wanted = static_cast<std::size_t>(place.capacity);
  const std::vector<Float2> spots =
      clear_places(ground, points, radius, 500 + 20 * wanted,
                   [&](Float2 spot) { return ground.is_straight_walk(head, spot, radius); });
  std::vector<Float2> seats;
  std::vector<float> gaps(spots.size(), kernels::unreachable);
  while (seats.size() < wanted && !spots.empty()) {
    const auto loneliest = std::ranges::max_element(gaps);
    if (*loneliest < 2 * radius) {
      break;
    }
    seats.push_back(spots[static_cast<std::size_t>(loneliest - gaps.begin())]);
    for (std::size_t k = 0; k < spots.size(); ++k) {
      gaps[k] = std::min(gaps[k], length(spots[k] - seats.back()));
    }
  }
  if (seats.size() < wanted) {
    place.where.fail(
        fmt::format("place \"{}\" has room for {} of its {} people within a straight walk of the "
                    "head of its queue: lower "
                    "capacity, widen the area, or move the head",
                    place.name, seats.size(), wanted));
  }
  std::ranges::stable_sort(seats, std::greater{}, [&](Float2 seat) { return length(seat - head); });
  return seats;
}

}  // namespace

Places lay_out_places(const std::vector<scene::Place>& given, const Crowds& crowds,
                      const world::Ground& ground, const Basics& basics) {
  auto radius = static_cast<float>(limits::min_radius);
  std::size_t comers = 0;
  for (const scene::Crowd& crowd : crowds) {
    comers += crowd.mindset.state ? static_cast<std::size_t>(crowd.count) : 0;
    radius = crowd.mindset.state ? std::max(radius, static_cast<float>(crowd.radius)) : radius;
  }
  Places laid;
  for (int index = 0; index < size_of(given); ++index) {
    const scene::Place& place = at(given, index);
    std::vector<Float2> slots = slots_of(place, ground, radius, basics.origin);
    const int tail = size_of(slots) - 1;
    slots.resize(slots.size() + std::min(comers, std::size_t{limits::queue_slots}), slots.back());
    const world::Region region(place.area.polygons);
    const std::vector<Float2> seats = seats_of(
        place, ground, {region, basics.seed, kernels::Purpose::seat, index}, slots.front(), radius);
    laid.places.push_back({size_of(laid.spots), size_of(slots),
                           size_of(laid.spots) + size_of(slots), size_of(seats),
                           span_of(place.service, basics.time_step), tail});
    laid.spots.insert(laid.spots.end(), slots.begin(), slots.end());
    laid.spots.insert(laid.spots.end(), seats.begin(), seats.end());
  }
  return laid;
}

}  // namespace throng::bake
