#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "kernels/maths/random.hpp"
#include "world/ground.hpp"

namespace throng::bake {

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
