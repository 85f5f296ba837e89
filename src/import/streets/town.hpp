#pragma once

#include "import/streets/pavements.hpp"

namespace throng::imports {

/// Along a pavement, goals are at most the first apart. A link keeps the second from walls and
/// kerbs. Metres.
inline constexpr double goal_spacing = 10, least_clearance = 0.3;

/// Metres.
struct CitySettings {
  double pavement = 3, crossing = 3, merge = 2.5;
};

/// The ground between buildings, and the pavements and roads on it.
struct Town {
  Town(const world::Polygons& open_ground, const world::Polygons& solid, MappedWays ways,
       const CitySettings& given);

  /// Of two points on a pavement: whether the line between them stays on it.
  [[nodiscard]] bool is_walk(world::Point a, world::Point b) const;
  /// These two are of ground off the pavements, all of which is road if no roads are mapped.
  [[nodiscard]] bool is_road_between(world::Point a, world::Point b) const;
  [[nodiscard]] bool is_driveable(world::Point place, double room) const;
  /// Whether the map has signals for a crossing between these kerbs.
  [[nodiscard]] bool has_signals(world::Point from, world::Point to) const;

  const world::Polygons& open;
  CitySettings settings;
  bool is_mapped;  ///< Whether the map has any ways.
  world::Box box;
  Outlines walls;
  Spots signals;  ///< For cars.
  Pavements pavements;
  Outlines kerbs;   ///< With the walls beside pavements.
  Outlines roads;   ///< Their middles.
  Spots crossings;  ///< Those of `pavements`.
};

}  // namespace throng::imports
