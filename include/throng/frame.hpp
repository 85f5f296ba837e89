#pragma once

#include <cstdint>
#include <vector>

#include "throng/set.hpp"

namespace throng {

/// What someone is doing. Caches store these numbers.
enum class Activity : std::int32_t {
  absent = 0,  ///< Only in an `Instance`.
  walking = 1,
  running = 2,  ///< Faster than 2.2 m/s.
  waiting = 3,  ///< On their way, but slower than 0.2 m/s.
  settled = 4,  ///< At a goal where people stay.
  fallen = 5,
};

/// One person at one instant, in the scene's coordinates.
struct Person {
  enum Trait : std::uint16_t { panicked = 1, caught = 2, leader = 4 };

  std::int32_t id = 0;               ///< Lasting; counts from 0 through crowds, then rows.
  double x = 0, y = 0;               ///< Metres.
  float vx = 0, vy = 0;              ///< Metres a second, smoothed over a quarter of a second.
  float facing_x = 1, facing_y = 0;  ///< Unit vector.
  /// In [0, 1): one cycle is two steps. Below 0.5 the left foot is planted and the right one
  /// swings, and above it the reverse. At 0 and at 0.5 both are down, and the phase may rest there.
  float gait_phase = 0;
  /// From (x, y) to the ground under each ankle, along the scene's axes. Metres.
  float left_x = 0, left_y = 0.1F, right_x = 0, right_y = -0.1F;
  float influence = 0;  ///< The length of HiDAC's rectangle in metres; 0 with other models.
  Activity activity = Activity::waiting;
  std::int16_t state = -1;   ///< Indexes `SceneInfo::states`; -1 for none.
  std::uint16_t traits = 0;  ///< A sum of `Trait`s.
};

/// Everyone present, in order of id.
struct Frame {
  double time = 0;
  std::vector<Person> people;
  std::vector<bool> signals_on = {}, doors_shut = {};  ///< In the order of `SceneInfo`.
  /// For each of `SceneInfo::attributes`, a value for each of `people`.
  std::vector<std::vector<float>> attributes = {};
};

/// A `Person` as 14 words for a graphics buffer, which is indexed by id or by row.
struct Instance {
  float x = 0, y = 0;  ///< From `SceneInfo::origin`.
  float vx = 0, vy = 0;
  float facing_x = 0, facing_y = 0;
  float gait_phase = 0;
  float left_x = 0, left_y = 0, right_x = 0, right_y = 0;
  float influence = 0;
  Activity activity = Activity::absent;
  std::int16_t state = 0;
  std::uint16_t traits = 0;
};

inline Instance to_instance(const Person& p, Point origin) {
  return {static_cast<float>(p.x - origin.x),
          static_cast<float>(p.y - origin.y),
          p.vx,
          p.vy,
          p.facing_x,
          p.facing_y,
          p.gait_phase,
          p.left_x,
          p.left_y,
          p.right_x,
          p.right_y,
          p.influence,
          p.activity,
          p.state,
          p.traits};
}

}  // namespace throng
