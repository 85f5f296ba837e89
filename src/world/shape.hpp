#pragma once

#include <cmath>
#include <vector>

namespace throng::world {

struct Point {
  double x = 0, y = 0;

  friend Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
  friend Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
  friend Point operator*(Point a, double k) { return {a.x * k, a.y * k}; }
  friend double dot(Point a, Point b) { return a.x * b.x + a.y * b.y; }
  friend double cross(Point a, Point b) { return a.x * b.y - a.y * b.x; }
  friend Point left_of(Point a) { return {-a.y, a.x}; }
};

inline double distance(Point a, Point b) {
  return std::sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

/// A closed outline; the first point is not repeated at the end.
using Ring = std::vector<Point>;

/// The outer ring, anticlockwise, then the holes, clockwise: the inside is always on the left.
/// A wall with no thickness is a hole of two points, and may be listed with any polygon.
struct Polygon {
  std::vector<Ring> rings;
};

using Polygons = std::vector<Polygon>;
/// Open lines, each through its points.
using Lines = std::vector<std::vector<Point>>;

/// Polygons that do not overlap, and single points.
struct Shape {
  std::vector<Polygon> polygons;
  std::vector<Point> points;
};

}  // namespace throng::world
