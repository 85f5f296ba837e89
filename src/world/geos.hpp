#pragma once

// The few operations of GEOS that scenes need, on plain shapes. Overlays round to whole numbers.

#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "world/shape.hpp"

namespace throng::world::geos {

/// GEOS gave up; the message is its own.
class Failure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Why a polygon is not valid, and where.
struct Flaw {
  std::string reason;
  Point place;
};

/// The polygons and points of WKT, as written: they may overlap, and wind either way.
Shape read_wkt(const std::string& text);

std::optional<Flaw> find_flaw(const Polygon& polygon);

/// Valid polygons that cover what the outline encloses and no hole does.
Polygons repair(const Polygon& polygon);

/// Of valid polygons.
Polygons unite(const Polygons& polygons);

/// These three are of valid polygons that do not overlap. Corners are mitred.
Polygons subtract(const Polygons& whole, const Polygons& cut);
Polygons offset(const Polygons& polygons, double distance);
/// May leave polygons that touch.
Polygons simplify(const Polygons& polygons, double tolerance);

/// All within `distance` of a line of two points or more, with square ends.
Polygons thicken(const std::vector<Point>& line, double distance);

/// Valid polygons that do not overlap, indexed for many queries. For one thread at a time.
class Region {
 public:
  explicit Region(const Polygons& polygons);
  Region(const Region&) = delete;
  Region& operator=(const Region&) = delete;
  ~Region();

  /// True on the edge too.
  [[nodiscard]] bool covers(Point point) const;

  /// What the region has in common with valid polygons that do not overlap.
  [[nodiscard]] Polygons clip(const Polygons& polygons) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace throng::world::geos
