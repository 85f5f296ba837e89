#pragma once

#include <span>
#include <vector>

#include "kernels/state/tables.hpp"
#include "world/shape.hpp"

namespace throng::world {

struct Box {
  Point low, high;

  [[nodiscard]] double width() const { return high.x - low.x; }
  [[nodiscard]] double height() const { return high.y - low.y; }
  [[nodiscard]] bool overlaps(const Box& other) const {
    return low.x <= other.high.x && other.low.x <= high.x && low.y <= other.high.y &&
           other.low.y <= high.y;
  }
};

inline kernels::Float2 to_floats(Point point) {
  return {static_cast<float>(point.x), static_cast<float>(point.y)};
}

kernels::Segment segment_between(Point from, Point to);

/// Every edge and point of a shape, as a step reads them.
std::vector<kernels::Segment> outline_of(const Shape& shape);

/// For each edge in `outline_of(shape)`.
std::vector<kernels::WallJoints> joints_of(const Shape& shape);

/// True for one polygon with no hole and no inward corner.
bool is_convex(const Shape& shape);

/// Polygons, indexed for quick tests of what lies inside them.
class Region {
 public:
  /// `polygons` must not be empty.
  explicit Region(std::span<const Polygon> polygons);

  [[nodiscard]] const Box& box() const { return box_; }
  [[nodiscard]] double area() const { return area_; }
  [[nodiscard]] double perimeter() const { return perimeter_; }
  [[nodiscard]] bool contains(Point point) const;
  /// Where the line at `y` enters and leaves the region, from left to right.
  [[nodiscard]] std::vector<double> crossings(double y) const;

 private:
  struct Edge {
    Point from, to;
  };

  [[nodiscard]] std::size_t band_of(double y) const;
  template <class Visit>
  void for_each_crossing(double y, Visit visit) const;

  Box box_;
  double area_ = 0, perimeter_ = 0;
  double bands_per_metre_ = 0;
  std::vector<std::vector<Edge>> bands_;
};

/// Turns uniform random numbers into points spread evenly over a region.
class RegionSampler {
 public:
  explicit RegionSampler(const Region& region);

  /// For `u` and `v` in [0, 1). Near a slanted edge the point may lie just outside the region.
  [[nodiscard]] Point sample(double u, double v) const;

 private:
  struct Strip {
    Point corner;
    double before;  ///< The length of all the strips before this one.
  };

  std::vector<Strip> strips_;
  double strip_height_ = 0, length_ = 0;
};

}  // namespace throng::world
