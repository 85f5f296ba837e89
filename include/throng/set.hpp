#pragma once

// What there is to see of a scene besides its people. Lengths are metres in the scene's own
// coordinates, z is up, and angles are degrees anticlockwise from the x axis.

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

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

/// Red, green and blue, in sRGB.
using Colour = std::array<std::uint8_t, 3>;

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

struct Set {
  Area walkable;
  std::vector<Area> goals;                ///< In the order of `SceneInfo::goals`.
  std::vector<MovingObstacle> obstacles;  ///< In the order of `SceneInfo::obstacles`.
  std::vector<Block> blocks;              ///< Later ones overrule earlier ones.
  std::vector<Camera> cameras;
  Look look;
  std::vector<Door> doors;      ///< In the order of `SceneInfo::doors`.
  std::vector<Hazard> hazards;  ///< In the order of `SceneInfo::signals`.
  std::vector<Area> places;     ///< In the order of `SceneInfo::places`.
};

}  // namespace throng
