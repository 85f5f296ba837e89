#pragma once

// What there is to see of a scene besides its people. Lengths are metres in the scene's own
// coordinates, z is up, and angles are degrees anticlockwise from the x axis.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "throng/character.hpp"

namespace throng {

struct Point {
  double x = 0, y = 0;
};

/// Polygons that do not overlap, and single points.
struct Area {
  /// The first point is not repeated at the end.
  using Ring = std::vector<Point>;
  /// The outer ring, anticlockwise, then the holes, clockwise. A hole of two points is a wall with
  /// no thickness.
  using Polygon = std::vector<Ring>;

  std::vector<Polygon> polygons;
  std::vector<Point> points;
};

/// How to draw the holes of the walkable area that lie within `area`.
struct Block {
  Area area;
  std::optional<double> height;
  std::optional<Colour> colour;
  std::optional<Colour> floor;  ///< Of the ground in `area`.
};

struct MovingObstacle {
  /// Place and angle change evenly from one to the next, and hold before the first and after the
  /// last.
  struct Key {
    double time = 0;
    Point place;
    double angle = 0;
  };

  Area shape;         ///< In its own frame. Empty for a disc.
  double radius = 0;  ///< Of a disc.
  double height = 1.5;
  std::vector<Key> keys;  ///< At least one, and each later than the last.
  bool loop = false;      ///< The keys then repeat from the first one's time.
};

struct Camera {
  struct Key {
    double time = 0;
    std::array<double, 3> at = {}, look_at = {};  ///< They differ.
    double focal_length = 35;                     ///< Millimetres, on a frame 36 mm wide.
  };

  std::string name;
  std::vector<Key> keys;  ///< At least one, and each later than the last.
};

struct Look {
  double wall_height = 2.4;     ///< Of holes in the walkable area.
  double building_height = 10;  ///< Of those that are more than 6 m thick.
  double edge_height = 1;       ///< Of the wall round the outside.
  double sun_direction = 320, sun_elevation = 38;
  std::optional<double>
      visibility;  ///< At which haze hides 95%. The default suits the world's size.
};

struct Door {
  Point from, to;
};

struct Hazard {
  Point centre;
  double radius = 0;  ///< 0 for a signal that is no hazard.
};

struct Building {
  Area area;
  std::optional<double> height;
};

/// From kerb to kerb.
struct Crossing {
  Point from, to;
  double width = 0;
  double opens = 0, open_for = 0;  ///< The seconds of each cycle in which people may set out.
};

/// The height of the ground, on a grid. Without heights it is level, at 0.
struct Terrain {
  Point corner;  ///< Where the first height is.
  double spacing = 1;
  int columns = 0;
  std::vector<float> heights = {};  ///< Row by row, northwards.
  double lowest = 0;

  [[nodiscard]] double height_at(Point place) const {
    if (heights.empty()) return 0;
    const int rows = static_cast<int>(heights.size()) / columns;
    const double x = std::clamp((place.x - corner.x) / spacing, 0.0, columns - 1.0);
    const double y = std::clamp((place.y - corner.y) / spacing, 0.0, rows - 1.0);
    const auto along = [&](double row) {
      const float* const first = heights.data() + static_cast<std::ptrdiff_t>(row) * columns;
      return std::lerp(double{first[static_cast<int>(x)]},
                       double{first[static_cast<int>(std::ceil(x))]}, x - std::floor(x));
    };
    return std::lerp(along(y), along(std::ceil(y)), y - std::floor(y));
  }
};

/// A world that came from a mesh.
struct Scenery {
  Terrain terrain;
  std::vector<std::array<double, 3>>
      corners;  ///< Three for each triangle, but for those that hang over the ground.
};

/// People whom an edit has given a colour.
struct Tint {
  Colour colour = {};
  std::vector<std::int32_t> ids;
};

struct Set {
  Area walkable;
  std::vector<Area> goals;                ///< In the order of `SceneInfo::goals`.
  std::vector<MovingObstacle> obstacles;  ///< In the order of `SceneInfo::obstacles`.
  std::vector<Block> blocks;              ///< Later ones overrule earlier ones.
  std::vector<Camera> cameras;
  Look look;
  std::vector<Door> doors;          ///< In the order of `SceneInfo::doors`.
  std::vector<Hazard> hazards;      ///< In the order of `SceneInfo::signals`.
  std::vector<Area> places;         ///< In the order of `SceneInfo::places`.
  std::vector<Building> buildings;  ///< If there are any, they stand for the holes of `walkable`.
  bool has_roads = false;           ///< Whether `walkable` is only pavements and crossings.
  std::vector<Crossing> crossings;
  double signal_cycle = 0;  ///< Seconds; 0 if crossings have no signals.
  Scenery scenery;
  std::optional<RiggedCharacter> character;  ///< In place of the built-in one.
  std::vector<Tint> tints;                   ///< Later ones overrule earlier ones.
};

}  // namespace throng
