#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "throng/set.hpp"
#include "world/shape.hpp"

namespace throng::world {

/// An obstacle on keyframes.
struct Mover {
  struct Key {
    double time = 0;
    Point place;
    double angle = 0;  ///< Degrees, anticlockwise.
  };

  /// Turns are cut into pieces of at most this.
  static constexpr double piece_degrees = 5;
  static int pieces(const Key& from, const Key& to) {
    return static_cast<int>(std::abs(to.angle - from.angle) / piece_degrees) + 1;
  }

  std::string name;
  Shape shape;            ///< In its own frame: polygons, or the origin for a disc.
  double radius = 0;      ///< Of a disc.
  std::vector<Key> keys;  ///< At least one, and each later than the last.
  bool loop = false;
  double height = MovingObstacle().height;
};

}  // namespace throng::world
