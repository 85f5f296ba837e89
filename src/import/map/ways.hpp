#pragma once

#include <optional>
#include <vector>

#include "world/shape.hpp"

namespace throng::imports {

/// What a map says of where people walk and where cars drive, within the world's box. Metres.
struct MappedWays {
  /// Also a street that people share with cars.
  struct Footway {
    std::vector<world::Point> line;
    std::optional<double> width;
    bool is_crossing = false;
    std::optional<bool> has_signals = {};
  };
  enum class Sidewalk { unknown, present, separate, absent };
  struct Road {
    std::vector<world::Point> line;
    double width;
    Sidewalk left, right;
  };
  struct Crossing {
    world::Point place;  ///< In the middle of the road.
    std::optional<bool> has_signals;
  };

  std::vector<Footway> footways;
  std::vector<Road> roads;
  std::vector<Crossing> crossings;
  std::vector<world::Point> signals;  ///< For cars, at or before a junction.
  std::vector<world::Polygon> areas;  ///< For people. They are valid, and do not overlap.

  [[nodiscard]] bool empty() const { return footways.empty() && roads.empty() && areas.empty(); }
};

}  // namespace throng::imports
