#pragma once

// Polygons in metres, joined, cut and grown. Every result is valid, and lies on a grid of 1 mm.
// These throw `geos::Failure`.

#include <optional>
#include <vector>

#include "world/geos.hpp"
#include "world/region.hpp"

namespace throng::world {

/// The only one that takes polygons which are not valid, or which overlap.
Polygons united(Polygons parts);
Polygons without(const Polygons& whole, const Polygons& cut);
Polygons common(const Polygons& a, const Polygons& b);
/// By `metres` on every side, with mitred corners. Less than 0 shrinks.
Polygons grown(const Polygons& polygons, double metres);
Polygons thickened(const Lines& lines, double width);
Polygons simplified(const Polygons& polygons, double tolerance);
Polygons without_holes(Polygons polygons);

Polygons rectangle(const Box& box);
/// Positive if it runs anticlockwise.
double signed_area(const Ring& ring);
double area_of(const Polygon& polygon);
double area_of(const Polygons& polygons);
/// Of at least one point.
Box box_of(const Lines& lines);
Box box_of(const Polygons& polygons);

}  // namespace throng::world
