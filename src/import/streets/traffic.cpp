#include "import/streets/traffic.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>
#include <utility>

namespace throng::imports {
namespace {

using world::Mover;
using world::Point;

constexpr double car_speed = 8, car_length = 4.2, car_width = 1.8;
constexpr double shortest_road = 40, furthest_reach = 500;

struct Road {
  Point start, way;
  double length, lane;  ///< The second is from the middle of the road to that of a car.
  /// How far along each crossing lies, and its index.
  std::vector<std::pair<double, std::size_t>> crossings;
};

/// Lists its crossings, and shortens it so that cars turn round clear of them.
Road between_crossings(Road road, const Streets& streets) {
  constexpr double beyond = 20;
  const double span = road.length + 2 * beyond;
  const Point first = road.start - road.way * beyond;
  for (std::size_t k = 0; k < streets.crossings.size(); ++k) {
    if (const auto share = cut_of(first, first + road.way * span, streets.crossings[k].from,
                                  streets.crossings[k].to)) {
      road.crossings.emplace_back(*share * span - beyond, k);
    }
  }
  std::ranges::sort(road.crossings);
  const auto room = [&](std::size_t k) {
    return (streets.crossings[k].width + car_length) / 2 + road.lane + 1;
  };
  double low = 0;
  for (const auto& [along, k] : road.crossings) {
    low = along < low + room(k) ? std::max(low, along + room(k)) : low;
  }
  double high = road.length;
  for (auto met = road.crossings.rbegin(); met != road.crossings.rend(); ++met) {
    high = met->first > high - room(met->second) ? std::min(high, met->first - room(met->second))
                                                 : high;
  }
  std::erase_if(road.crossings,
                [&](const auto& met) { return met.first < low || met.first > high; });
  for (auto& met : road.crossings) {
    met.first -= low;
  }
  return {road.start + road.way * low, road.way, high - low, road.lane, std::move(road.crossings)};
}

std::vector<Road> find_roads(const Town& town, const Streets& streets) {
  std::vector<Road> roads;
  std::vector<bool> is_driven(streets.crossings.size());
  for (std::size_t k = 0; k < streets.crossings.size(); ++k) {
    const Streets::Crossing& crossing = streets.crossings[k];
    const double width = distance(crossing.from, crossing.to);
    if (is_driven[k] || width < 6) {
      continue;
    }
    const Point middle = (crossing.from + crossing.to) * 0.5;
    const auto mapped = town.roads.cuts(crossing.from, crossing.to);
    const Point way =
        mapped.empty() ? left_of(crossing.to - crossing.from) * (1 / width) : mapped[0].edge->way();
    const double lane = std::min(width / 4, 2.0);
    const auto reach = [&](double sign) {
      constexpr double pace = 3;
      const double room = lane + car_width / 2 + 0.3;
      double metres = 0;
      for (; metres < furthest_reach; metres += pace) {
        const Point end = middle + way * (sign * (metres + pace));
        if (town.kerbs.clearance(end - way * (sign * pace), end, 2 * room) < room ||
            !town.box.overlaps({end, end}) || !town.is_driveable(end, room)) {
          break;
        }
      }
      return metres - car_length;
    };
    const double behind = reach(-1);
    Road road =
        between_crossings({middle - way * behind, way, behind + reach(1), lane, {}}, streets);
    if (road.length >= shortest_road && !road.crossings.empty() &&
        std::ranges::none_of(road.crossings,
                             [&](const auto& met) { return is_driven[met.second]; })) {
      for (const auto& met : road.crossings) {
        is_driven[met.second] = true;
      }
      roads.push_back(std::move(road));
    }
  }
  std::ranges::stable_sort(roads, std::greater{}, &Road::length);
  return roads;
}

Road reversed(Road road) {
  road.start = road.start + road.way * road.length;
  road.way = road.way * -1;
  for (auto& met : road.crossings) {
    met.first = road.length - met.first;
  }
  std::ranges::reverse(road.crossings);
  return road;
}

/// From the start of the road, on its right, to its end and round onto the other side.
void drive(const Road& road, const Streets& streets, std::vector<Mover::Key>& keys) {
  constexpr double junction = 30, turning_time = 3;
  double along = 0;
  const auto go_to = [&](double metres, double side, double seconds, double turn) {
    along = metres;
    if (seconds > 0) {
      keys.push_back({keys.back().time + seconds,
                      road.start + road.way * metres + left_of(road.way) * (side * road.lane),
                      keys.back().angle + turn});
    }
  };
  for (std::size_t k = 0; k < road.crossings.size(); ++k) {
    const Streets::Crossing& crossing = streets.crossings[road.crossings[k].second];
    const double margin = (crossing.width + car_length) / 2 + 1;
    const double line = std::max(road.crossings[k].first - margin, along);
    // Nobody enters a junction that they cannot leave.
    const bool has_twin = k + 1 < road.crossings.size() &&
                          road.crossings[k + 1].first - road.crossings[k].first < junction &&
                          streets.crossings[road.crossings[k + 1].second].opens == crossing.opens;
    const double passing = (road.crossings[has_twin ? k + 1 : k].first + margin - line) / car_speed;
    go_to(line, -1, (line - along) / car_speed, 0);
    const double since_green =
        std::fmod(keys.back().time + 1.5 * streets.cycle - crossing.opens, streets.cycle);
    if (since_green + passing > streets.cycle / 2) {
      go_to(line, -1, streets.cycle - since_green, 0);
    }
    k += has_twin ? 1 : 0;
  }
  go_to(road.length, -1, (road.length - along) / car_speed, 0);
  go_to(road.length + road.lane, 0, turning_time / 2, 90);
  go_to(road.length, 1, turning_time / 2, 90);
}

/// There and back, in a whole number of cycles.
std::vector<Mover::Key> round_trip(const Road& road, const Streets& streets) {
  const double angle =
      std::round(std::atan2(road.way.y, road.way.x) * 18000 / std::numbers::pi) / 100;
  std::vector<Mover::Key> keys{{0, road.start - left_of(road.way) * road.lane, angle}};
  drive(road, streets, keys);
  drive(reversed(road), streets, keys);
  keys.push_back({(std::floor(keys.back().time / streets.cycle) + 1) * streets.cycle,
                  keys.back().place, keys.back().angle});
  return keys;
}

/// The same loop, entered `time` into it.
std::vector<Mover::Key> entered_at(std::vector<Mover::Key> lap, double time) {
  const double period = lap.back().time;
  for (std::size_t k = 1, count = lap.size(); k < count; ++k) {
    lap.push_back({lap[k].time + period, lap[k].place, lap[k].angle + 360});
  }
  const auto next = std::ranges::upper_bound(lap, time, {}, &Mover::Key::time);
  const double share = (time - next[-1].time) / (next->time - next[-1].time);
  std::vector<Mover::Key> keys{{0, next[-1].place + (next->place - next[-1].place) * share,
                                next[-1].angle + (next->angle - next[-1].angle) * share}};
  for (const Mover::Key& key : lap) {
    if (key.time > time + keys.back().time + 0.01 && key.time < time + period - 0.01) {
      keys.push_back({key.time - time, key.place, key.angle});
    }
  }
  keys.push_back({period, keys[0].place, keys[0].angle + 360});
  return keys;
}

}  // namespace

void time_signals(double cycle, Streets& streets) {
  // Metres a second, and seconds. Without the second, a long crossing might never open.
  constexpr double slow_walk = 0.9, shortest_green = 4;
  streets.cycle = cycle;
  for (Streets::Crossing& crossing : streets.crossings) {
    const Point way = crossing.to - crossing.from;
    crossing.opens = std::abs(way.x) > std::abs(way.y) ? 0 : cycle / 2;
    crossing.open_for = std::max(cycle / 2 - distance(way, {}) / slow_walk, shortest_green);
  }
}

void keep_mapped_signals(const Town& town, const std::vector<Mover>& cars, Streets& streets) {
  world::Lines laps;
  for (const Mover& car : cars) {
    std::ranges::transform(car.keys, std::back_inserter(laps.emplace_back()), &Mover::Key::place);
  }
  const Outlines lanes(laps, town.box);
  for (Streets::Crossing& crossing : streets.crossings) {
    if (!town.has_signals(crossing.from, crossing.to) &&
        lanes.cuts(crossing.from, crossing.to).empty()) {
      crossing.opens = crossing.open_for = 0;
    }
  }
}

std::vector<Mover> make_cars(const Town& town, const Streets& streets, int count) {
  std::vector<std::vector<Mover::Key>> laps;
  for (const Road& road : find_roads(town, streets)) {
    laps.push_back(round_trip(road, streets));
  }
  // Cars on one road are a cycle or more apart, so no two wait at the same signal.
  std::vector<Mover> cars;
  for (int start = 0, before = -1;
       std::exchange(before, static_cast<int>(cars.size())) < std::ssize(cars); ++start) {
    for (const std::vector<Mover::Key>& lap : laps) {
      if (std::ssize(cars) < count && (start + 0.5) * streets.cycle < lap.back().time) {
        const Point half{car_length / 2, car_width / 2};
        cars.push_back({fmt::format("car {}", cars.size() + 1),
                        {world::rectangle({half * -1, half}), {}},
                        0,
                        entered_at(lap, start * streets.cycle),
                        true});
      }
    }
  }
  return cars;
}

}  // namespace throng::imports
