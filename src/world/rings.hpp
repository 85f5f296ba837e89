#pragma once

// Operations on polygons whose coordinates are whole numbers: cells of the snapping grid.

#include <algorithm>
#include <cmath>
#include <vector>

#include "world/shape.hpp"

namespace throng::world {

/// Rounding can move a vertex and an edge that it lay on this many cells apart.
inline constexpr int snapping_error = 2;

/// Rounds halves up, with a margin. Numbers that people write often lie halfway, where the noise of
/// subtracting a distant origin would otherwise decide.
inline double round_steadily(double value) { return std::floor(value + 0.5005); }

template <class Polygons, class Visit>
void for_each_vertex(Polygons& polygons, Visit visit) {
  for (auto& polygon : polygons) {
    for (auto& ring : polygon.rings) {
      std::ranges::for_each(ring, visit);
    }
  }
}

/// Adds to each edge the vertices of other polygons that lie on it within `snapping_error`.
/// Without them, rooms that share part of a slanted wall would be parted by a crack.
void weld(std::vector<Polygon>& polygons);

/// True for a polygon so thin that it may be no more than an error of snapping.
bool is_sliver(const Polygon& polygon);

/// Drops repeated points, winds rings as `Polygon` demands, and sorts everything, so that
/// the result depends neither on how the input was written nor on the version of GEOS.
void normalise(Shape& shape);

}  // namespace throng::world
