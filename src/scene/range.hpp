#pragma once

#include <fmt/format.h>

#include <string>
#include <string_view>

#include "base/limits.hpp"

namespace throng::scene {

/// The values that a number may take, whether it comes from a scene, a people file or a flag.
struct Range {
  double low = 0, high = 0;
  std::string_view unit;
  bool above_low = false;  ///< `low` itself is not allowed.

  /// False for NaN.
  [[nodiscard]] constexpr bool holds(double value) const {
    return (above_low ? value > low : value >= low) && value <= high;
  }

  /// "radius is 3, but must be from 0.1 to 0.5 m".
  [[nodiscard]] std::string complaint(std::string_view name, double value) const {
    return fmt::format("{} is {}, but must be {} {} {} {}{}{}", name, value,
                       above_low ? "more than" : "from", low, above_low ? "and at most" : "to",
                       high, unit.empty() ? "" : " ", unit);
  }
};

namespace ranges {

inline constexpr Range angle{-1e9, 1e9, "degrees"};
inline constexpr Range camera_height{0, limits::camera_reach, "m"};
inline constexpr Range focal_length{limits::min_focal_length, limits::max_focal_length, "mm"};
inline constexpr Range height{0, limits::height, "m"};
inline constexpr Range sun_elevation{limits::min_sun_elevation, 90, "degrees"};
inline constexpr Range visibility{limits::min_visibility, limits::coordinate, "m"};
inline constexpr Range density{0, 20, "people a square metre"};
inline constexpr Range hazard_radius{0.1, 500, "m"};
inline constexpr Range mobility{0.2, 1.5, ""};
inline constexpr Range panic_time{1, 900, "s"};
inline constexpr Range whim{0, 1, "times a second"};
inline constexpr Range circle_radius{1, limits::world_side, "m"};
inline constexpr Range look_ahead{limits::min_time_step, 2, "s"};
inline constexpr Range brush_radius{limits::min_brush_radius, limits::max_brush_radius, "m"};
inline constexpr Range marker_density{0, limits::marker_density, "markers a square metre"};
inline constexpr Range mover_radius{0.05, limits::mover_extent, "m"};
inline constexpr Range packing{0.1, 1, ""};
inline constexpr Range sight{0.2, 2.99, "m"};
inline constexpr Range tolerance{1e-5, 0.1, ""};
inline constexpr Range coordinate{-limits::coordinate, limits::coordinate, "m"};
inline constexpr Range direction{-limits::coordinate, limits::coordinate, ""};
inline constexpr Range duration{0, limits::max_duration, "s", true};
inline constexpr Range personal_space{0, limits::max_personal_space, "m"};
inline constexpr Range radius{limits::min_radius, limits::max_radius, "m"};
inline constexpr Range rate{0, limits::max_rate, "people a second", true};
inline constexpr Range scale{limits::min_scale, limits::max_scale, "metres per unit"};
inline constexpr Range share{0, 1, ""};
inline constexpr Range speed{limits::min_speed, limits::max_speed, "m/s"};
inline constexpr Range speed_sd{0, limits::max_speed, "m/s"};
inline constexpr Range time{0, limits::max_duration, "s"};
inline constexpr Range time_step{limits::min_time_step, limits::max_time_step, "s"};

}  // namespace ranges
}  // namespace throng::scene
