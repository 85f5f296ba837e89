#pragma once

// A scene as its files state it, checked as far as that is possible without routes or placement.
// Coordinates are local: metres from `Spec::origin`.

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "scene/location.hpp"
#include "world/shape.hpp"

namespace throng::scene {

enum class Arrive { leave, stay };
enum class QueueWidth { narrow, medium, wide };

struct Goal {
  std::string name;
  world::Shape area;  ///< Clipped to the walkable area, and not empty.
  Arrive arrive = Arrive::leave;
  Location where;  ///< Of `area`.
};

/// Indices into `Spec::goals`, of which a person takes the nearest. All share one `arrive`, unless
/// they are only passed on the way.
using GoalChoice = std::vector<int>;

/// A normal distribution, cut off at 2.5 standard deviations and at the limits on speed.
struct Speed {
  double mean = 1.34;
  double sd = 0.26;
};

struct HidacSettings {
  QueueWidth queue_width = QueueWidth::wide;
  double time_gap = 0.65;  ///< Seconds kept to the person ahead; 0 for none.
  bool stopping_rule = true;
  bool waiting_rule = true;
  bool right_preference = true;
};

/// One row of a people file.
struct Row {
  world::Point place;  ///< In the walkable area or on its edge.
  double time = 0;
  std::optional<double> speed;
  std::optional<int> goal;             ///< At most one of `goal` and `target` is set.
  std::optional<world::Point> target;  ///< In the walkable area or on its edge.
  int line = 0;
};

struct Crowd {
  enum class Source { count, rate, file };

  std::string name;
  std::string model;
  Location where;  ///< Of the table.

  Source source = Source::count;
  Location source_where;   ///< Of `count`, `rate` or `people`.
  world::Shape area;       ///< For `count` and `rate`: clipped, not empty; polygons or one point.
  std::int64_t count = 0;  ///< People in all. With `rate`, person k is due at `start + k / rate`.
  double rate = 0;
  double start = 0;  ///< Seconds; also added to the times of `rows`.
  std::string people_file;
  std::vector<Row> rows;

  /// Everyone has a destination: their row's, else `goal`, else `heading`.
  GoalChoice goal;
  std::optional<world::Point> heading;  ///< Unit vector.
  std::vector<GoalChoice> via;          ///< Passed in order, before the destination.
  Arrive arrive = Arrive::leave;        ///< At a row's `target`.
  Location goal_where;                  ///< Of `goal` or `heading`, else of the table.

  Speed speed;
  double radius = 0.2;
  double personal_space = 0.05;  ///< Metres beyond touching.
  double pushers = 0;            ///< The share of people who push.
  HidacSettings hidac;
};

struct Spec {
  std::string file;
  double duration = 0;
  double time_step = 0.04;
  std::uint64_t seed = 1;
  bool avoid_jams = true;  ///< `[routing] avoid_jams`.

  world::Point origin;    ///< The middle of the walkable area's box, rounded to whole metres.
  world::Shape walkable;  ///< Polygons that do not overlap.
  Location world_where;
  std::string world_file;  ///< Empty if the scene holds the outline itself.
  std::vector<Goal> goals;
  std::vector<Crowd> crowds;
  std::vector<std::string> warnings;
};

}  // namespace throng::scene
