#pragma once

// The limits on what baking builds, which docs/scenes.md states.

#include <cstddef>

namespace throng::bake::limits {

inline constexpr double wall_entries = 200e6;   ///< 8 bytes each.
inline constexpr double graph_nodes = 40e6;     ///< Of all graphs; 60 bytes each.
inline constexpr double field_nodes = 150e6;    ///< Of all fields; 16 to 20 bytes each.
inline constexpr double sight_entries = 400e6;  ///< Of the pressure grid; 4 bytes each.
/// With more goals of their own than this, a roadmap is smaller than their fields.
inline constexpr std::size_t own_fields = 24;
inline constexpr double roadmap_table = 100e6;  ///< 4 bytes each.
/// Of a destination where people stay: they weigh a spot in each, every step.
inline constexpr std::size_t staying_parts = 256;
/// Of all ways out of rooms: how many, and the nodes of their fields, at 8 bytes each.
inline constexpr std::size_t ways = 50'000;
inline constexpr double way_entries = 150e6;
inline constexpr double known_words = 260e6;  ///< Of all people; 4 bytes each.
inline constexpr int queue_slots = 1'000;
/// Routes to further goals ignore jams: each adds to the time of a step.
inline constexpr std::size_t jam_fields = 64;

}  // namespace throng::bake::limits
