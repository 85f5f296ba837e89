#pragma once

// The limits that docs/scenes.md states.

#include <cstdint>

namespace throng::limits {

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
/// People a second.
inline constexpr double max_rate = 1e6;

/// Doubles resolve the grid that geometry is snapped to up to this distance from zero.
inline constexpr double coordinate = 1e9;
inline constexpr double min_scale = 1e-6, max_scale = 1e6;

inline constexpr std::int64_t megabyte = 1 << 20;
inline constexpr std::int64_t scene_bytes = 16 * megabyte;
inline constexpr std::int64_t wkt_bytes = 64 * megabyte;
inline constexpr std::int64_t people_bytes = 256 * megabyte;

/// Brackets within brackets, in TOML and in WKT, and parts of a dotted key. The parsers recurse.
inline constexpr int nesting = 32;
/// Keys, tables and list items of a scene file.
inline constexpr int scene_items = 200'000;
/// In one WKT text.
inline constexpr std::int64_t vertices = 1'000'000;
/// In the areas of all goals and crowds after clipping, each of which can copy the whole world.
inline constexpr std::int64_t area_vertices = 10'000'000;
inline constexpr std::int64_t goals = 10'000;
inline constexpr std::int64_t crowds = 1'000;
inline constexpr std::int64_t via_stops = 100;
inline constexpr int laps = 100;
inline constexpr std::int64_t guides = 1'000, zones = 1'000;
/// Of all guides together, once for each crowd and destination that follows them.
inline constexpr std::int64_t guide_pieces = 1'000'000;
inline constexpr std::int64_t reserve = 1'000'000;  ///< Of one crowd.
inline constexpr double min_cost = 0.2, max_cost = 10;
inline constexpr std::int64_t character_vertices = 100'000, joints = 512;
inline constexpr std::int64_t edits = 10'000, tints = 64, retimings = 64;
inline constexpr std::int64_t recorded_rows = 10'000'000;
inline constexpr std::int64_t movers = 1'000, mover_vertices = 256;
inline constexpr double mover_extent = 500;  ///< From its own origin. Metres.
inline constexpr double mover_speed = 30;    ///< Of any part of it. Metres a second.
inline constexpr double mover_turn = 3600;   ///< Degrees between two keyframes.
/// In all, with one more for each 5 degrees of turning.
inline constexpr std::int64_t mover_keys = 2'000'000;
inline constexpr double marker_density = 240;  ///< A square metre.
/// The smallest brush always covers the middle of a pixel of the paint. Metres.
inline constexpr double min_brush_radius = 0.2, max_brush_radius = 1'000;
inline constexpr std::int64_t strokes = 10'000;
/// Round all the strokes of a scene, which sets the time and memory that they take. Metres.
inline constexpr double stroke_outline = 300'000;
inline constexpr std::int64_t image_bytes = 64 * megabyte, image_pixels = 8192 * 8192LL;
inline constexpr double image_area = 4e6;  ///< Of the world's box. Square metres.
inline constexpr std::int64_t doors = 1'000, signals = 31, places = 1'000, measures = 256;
inline constexpr std::int64_t states = 64, transitions = 32;  ///< The second is of one state.
inline constexpr double door_width = 50;                      ///< Metres.
inline constexpr int capacity = 2'000;                        ///< Of a place.
inline constexpr std::int64_t blocks = 1'000, cameras = 1'000;
inline constexpr double height = 1'000;         ///< Of what is drawn. Metres.
inline constexpr double camera_reach = 50'000;  ///< From the middle of the world. Metres.
inline constexpr double min_focal_length = 6, max_focal_length = 2'000;  ///< Millimetres.
inline constexpr double min_sun_elevation = 5;                           ///< Degrees.
inline constexpr double min_visibility = 10;                             ///< Metres.
inline constexpr int solver_iterations = 100'000;
inline constexpr std::int64_t name_bytes = 200;
inline constexpr std::int64_t columns = 16'384;

// What baking may make.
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
/// The minds of those who have left stay in the state hash, unless the crowds with a rate or a
/// reserve have this many more people than the others.
inline constexpr std::int64_t kept_open_ended = 32'768;
inline constexpr int queue_slots = 1'000;
/// Routes to further goals ignore jams: each adds to the time of a step.
inline constexpr std::size_t jam_fields = 64;

}  // namespace throng::limits
