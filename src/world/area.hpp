#pragma once

// Local geometry as the public API gives it.

#include "throng/set.hpp"
#include "world/shape.hpp"

namespace throng::world {

inline throng::Point in_scene(Point local, Point origin) {
  return {local.x + origin.x, local.y + origin.y};
}

inline Area area_of(const Shape& shape, Point origin) {
  Area area;
  for (const Polygon& polygon : shape.polygons) {
    Area::Polygon& rings = area.polygons.emplace_back();
    for (const Ring& ring : polygon.rings) {
      Area::Ring& points = rings.emplace_back();
      for (const Point point : ring) {
        points.push_back(in_scene(point, origin));
      }
    }
  }
  for (const Point point : shape.points) {
    area.points.push_back(in_scene(point, origin));
  }
  return area;
}

}  // namespace throng::world
