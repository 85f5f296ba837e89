#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "base/location.hpp"
#include "world/geos.hpp"
#include "world/shape.hpp"
#include "world/wkt.hpp"

namespace throng::scene {

/// A place in the scene's coordinates as a local point; see `Ground`.
world::Point to_local(world::Point place, world::Point origin);

/// The walkable area, and the way from a scene's coordinates to local ones.
///
/// Every coordinate is snapped to a grid of 0.01 mm round the origin before anything is computed
/// from it, so a scene that is moved by whole metres keeps its local geometry bit for bit.
class Ground {
 public:
  /// `scale` is metres per unit of `wkt`. Throws `InputError`, as do the other members.
  Ground(const world::Wkt& wkt, double scale);

  [[nodiscard]] world::Point origin() const { return origin_; }
  /// The corners of the walkable area's box, as local points.
  [[nodiscard]] world::Point low() const { return to_local(low_); }
  [[nodiscard]] world::Point high() const { return to_local(high_); }
  [[nodiscard]] const world::Shape& walkable() const { return walkable_; }

  /// Makes a part of the walkable area, which is given in local points, all of it.
  void narrow_to(world::Polygons part);

  /// The walkable part of a goal's or a crowd's area, which is never empty.
  world::Shape clip(const world::Wkt& area);
  /// The polygons of an area that `clip` accepts, walls and all, which takes far fewer edges.
  [[nodiscard]] world::Shape unclipped(const world::Wkt& area) const;
  /// The area of a crowd that names none.
  world::Shape everywhere(const Location& where);

  [[nodiscard]] world::Point to_local(world::Point place) const;
  /// Of a local point from the walkable area's box, along the axis on which that is more.
  [[nodiscard]] double distance_from_box(world::Point local) const;
  /// The area of that box which lies between two local corners.
  [[nodiscard]] double box_area_within(world::Point from, world::Point to) const;
  /// The local form of a point, if it is walkable or on the edge.
  [[nodiscard]] std::optional<world::Point> locate(world::Point place) const;
  [[noreturn]] void fail_outside(const Location& where, const std::string& subject,
                                 world::Point place) const;

 private:
  [[nodiscard]] world::Point to_cells(world::Point place) const;
  /// Adds to `hairlines`, if given, the walls that are so thin that snapping loses them.
  [[nodiscard]] world::Polygons united_cells(const world::Wkt& wkt, double scale,
                                             std::vector<world::Ring>* hairlines = nullptr) const;
  void count_vertices(const world::Shape& area, const Location& where);

  world::Point low_, high_;  ///< The walkable area's box, in the scene's coordinates.
  world::Point origin_;
  world::Shape walkable_;
  std::unique_ptr<world::geos::Region> region_;  ///< In cells.
  std::int64_t area_vertices_ = 0;
};

}  // namespace throng::scene
