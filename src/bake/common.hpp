#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "kernels/maths/random.hpp"
#include "scene/spec.hpp"
#include "world/ground.hpp"

namespace throng::bake {

template <class Container>
auto& at(Container& items, int index) {
  return items[static_cast<std::size_t>(index)];
}

template <class Container>
int size_of(const Container& items) {
  return static_cast<int>(items.size());
}

/// The first step that starts at or after `time`, allowing for decimal fractions that floats miss.
inline int step_at(double time, double time_step) {
  return static_cast<int>(std::min(std::ceil(time / time_step - 1e-6), 2e9));
}

/// As `step_at`, for a length of time that may be endless.
inline int steps_in(double seconds, double time_step) {
  return std::min(step_at(seconds, time_step), kernels::never);
}

inline kernels::Span span_of(const scene::Spread& seconds, double time_step) {
  return {steps_in(seconds.low, time_step), steps_in(seconds.high, time_step)};
}

inline std::vector<kernels::Segment> doors_of(const scene::Spec& spec) {
  std::vector<kernels::Segment> doors;
  for (const scene::Door& door : spec.minds.doors) {
    doors.push_back(world::segment_between(door.from, door.to));
  }
  return doors;
}

/// A local point as the user wrote it.
inline std::string in_scene(const scene::Spec& spec, world::Point point) {
  const auto tidy = [](double value) { return std::round(value * 1000) / 1000 + 0.0; };
  return fmt::format("({}, {})", tidy(spec.origin.x + point.x), tidy(spec.origin.y + point.y));
}

/// Where a person's goal or goals are, in words.
inline std::string describe(const scene::Spec& spec, const scene::GoalChoice& choice) {
  std::string names;
  for (const int goal : choice) {
    names += fmt::format("{}\"{}\"", names.empty() ? "" : " or ",
                         spec.goals[static_cast<std::size_t>(goal)].name);
  }
  return "goal " + names;
}

/// An endless, repeatable series of points spread evenly over a region.
class RandomPoints {
 public:
  /// Each `stream` gives another series.
  RandomPoints(const world::Region& region, std::uint64_t seed, kernels::Purpose purpose,
               int stream)
      : region_(region), sampler_(region), seed_(seed), purpose_(purpose), stream_(stream) {}

  /// The next point, or nothing if that fell just outside the region.
  std::optional<world::Float2> next() {
    const world::Point point = sampler_.sample(uniform(0), uniform(1));
    ++drawn_;
    return region_.contains(point) ? std::optional(world::to_floats(point)) : std::nullopt;
  }

 private:
  [[nodiscard]] double uniform(int axis) const {
    const int bits = kernels::random_bits(seed_, purpose_, drawn_, 2 * stream_ + axis);
    return static_cast<std::uint32_t>(bits) * 0x1p-32;
  }

  const world::Region& region_;
  world::RegionSampler sampler_;
  std::uint64_t seed_;
  kernels::Purpose purpose_;
  int stream_;
  int drawn_ = 0;
};

/// Up to `count` random places in an area that `accept` takes and where a body fits. If the area
/// lies so close to walls that there are none, its points are moved clear of them.
template <class Accept>
std::vector<world::Float2> clear_places(const world::Ground& ground, RandomPoints points,
                                        float radius, std::size_t count, Accept accept) {
  std::vector<world::Float2> places;
  std::vector<world::Float2> cramped;
  for (std::size_t tries = 0; places.size() < count && tries < 20 * count; ++tries) {
    const auto point = points.next();
    if (point && ground.clearance(*point, radius) < radius) {
      cramped.push_back(*point);
    } else if (point && accept(*point)) {
      places.push_back(*point);
    }
  }
  if (places.empty()) {
    cramped.resize(std::min<std::size_t>(cramped.size(), 256));
    for (const world::Float2 point : cramped) {
      const auto moved = ground.nearest_clear(point, radius);
      if (moved && accept(*moved)) {
        places.push_back(*moved);
      }
    }
  }
  return places;
}

}  // namespace throng::bake
