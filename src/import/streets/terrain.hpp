#pragma once

#include "import/map/ways.hpp"
#include "import/streets/squares.hpp"

namespace throng::imports {

/// The ground on which pavements are laid.
struct Terrain {
  const world::Polygons &open, &solid;
  const Outlines& walls;  ///< Of `open`, so the edge of the world is one.
  world::Box box;
  double pavement;  ///< Its width, where the map gives none. Metres.

  [[nodiscard]] double width_of(const MappedWays::Footway& footway) const {
    return footway.width.value_or(pavement);
  }
};

/// Tells the edge of the world from the wall of a building.
inline bool is_at_edge_of(const world::Box& box, world::Point place) {
  return std::min({place.x - box.low.x, place.y - box.low.y, box.high.x - place.x,
                   box.high.y - place.y}) < 0.01;
}

/// Of footways or roads.
world::Lines lines_of(const auto& ways) {
  world::Lines lines;
  for (const auto& way : ways) {
    lines.push_back(way.line);
  }
  return lines;
}

/// The same line, with points added so that none is over `spacing` from the next.
inline std::vector<world::Point> subdivided(const std::vector<world::Point>& line, double spacing) {
  std::vector<world::Point> points;
  for (std::size_t k = 1; k < line.size(); ++k) {
    const int pieces = static_cast<int>(distance(line[k - 1], line[k]) / spacing) + 1;
    for (int piece = 0; piece < pieces; ++piece) {
      points.push_back(line[k - 1] + (line[k] - line[k - 1]) * (1.0 * piece / pieces));
    }
  }
  points.push_back(line.back());
  return points;
}

inline double length_of(const std::vector<world::Point>& line) {
  double length = 0;
  for (std::size_t k = 1; k < line.size(); ++k) {
    length += distance(line[k - 1], line[k]);
  }
  return length;
}

/// Whether a ring turns left there, by over 27 degrees.
inline bool is_corner(const world::Ring& ring, std::size_t k) {
  const world::Point in = ring[k] - ring[(k + ring.size() - 1) % ring.size()];
  const world::Point out = ring[(k + 1) % ring.size()] - ring[k];
  return cross(in, out) > 0.5 * std::abs(dot(in, out));
}

/// Within 35 degrees, either way round. Both have the length 1.
inline bool is_parallel(world::Point a, world::Point b) { return std::abs(dot(a, b)) > 0.82; }

}  // namespace throng::imports
