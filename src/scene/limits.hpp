#pragma once

// The limits that docs/scenes.md states.

#include <cstdint>

namespace throng::scene::limits {

/// Local floats resolve half a millimetre at the edge of a world this long. Metres.
inline constexpr double world_side = 10'000;
/// Grids cover the world's bounding box. Square metres.
inline constexpr double world_box_area = 25e6;
inline constexpr std::int64_t people = 20'000'000;
inline constexpr double min_radius = 0.1, max_radius = 0.5;
inline constexpr double min_speed = 0.05, max_speed = 10;
inline constexpr double min_time_step = 0.001, max_time_step = 0.1;
inline constexpr double max_duration = 1e6;
/// Two bodies and this space must fit within one cell of the neighbour grid.
inline constexpr double max_personal_space = 0.4;
inline constexpr double max_time_gap = 3;

}  // namespace throng::scene::limits
