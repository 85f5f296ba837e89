#pragma once

#include "scene/city/squares.hpp"
#include "scene/city/streets.hpp"

namespace throng::scene {

/// Metres.
struct CitySettings {
  double pavement = 3, crossing = 3, merge = 2.5;
};

/// The ground between buildings, and the pavements on it.
struct Town {
  Town(const overlay::Polygons& open_ground, const overlay::Polygons& solid,
       const CitySettings& given);

  const overlay::Polygons& open;
  CitySettings settings;
  world::Box box;
  overlay::Polygons pavements,
      middles;            ///< The outlines of the second run down the middle of the first.
  Outlines walls, kerbs;  ///< The second has the walls too.
};

/// Goals, their graph and its crossings. There are no goals if no pavement has room for one.
Streets lay_out(const Town& town);

/// The pavements and crossings that the graph runs on. Sets `streets.cut_off`.
overlay::Polygons walkable_of(const Town& town, Streets& streets);

/// Those that the data has, if they serve; else some along every wall.
void add_entrances(const Town& town, const std::vector<world::Point>& given, Streets& streets);

}  // namespace throng::scene
