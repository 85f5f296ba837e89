#pragma once

// A scene as its files state it, checked as far as that is possible without routes or placement.
// Coordinates are local: metres from `Spec::origin`.

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/image.hpp"
#include "base/location.hpp"
#include "import/streets/streets.hpp"
#include "kernels/state/model.hpp"
#include "scene/mind_spec.hpp"
#include "throng/set.hpp"
#include "world/mover.hpp"
#include "world/shape.hpp"

namespace throng::scene {

enum class Arrive { leave, stay };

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

/// Laps that a crowd walks before it goes to its destination.
struct Circling {
  world::Point centre;
  int laps = 1;
  double radius = 0;  ///< People keep within it.
  bool clockwise = false;
};

/// A curve for crowds to follow.
struct Guide {
  std::string name;
  std::vector<world::Point> line;  ///< With its corners rounded. At least two points, which differ.
  std::vector<double> along;       ///< The distance to each.
  double width = 4;

  /// The index of the last point at or before `distance`, but not the very last.
  [[nodiscard]] std::size_t piece_at(double distance) const {
    return static_cast<std::size_t>(std::upper_bound(along.begin() + 1, along.end() - 1, distance) -
                                    along.begin() - 1);
  }
  [[nodiscard]] world::Point way(std::size_t piece) const {
    return (line[piece + 1] - line[piece]) * (1 / (along[piece + 1] - along[piece]));
  }
  /// The normal of the line that halves the bend at point `k`. It is no unit vector.
  [[nodiscard]] world::Point gate(std::size_t k) const {
    return way(std::max<std::size_t>(k, 1) - 1) + way(std::min(k, line.size() - 2));
  }
};

/// Its last row starts at the start of the guide. `Crowd::rows` are its slots.
struct Formation {
  int columns = 1;
  double across = 1, behind = 1.2;  ///< Metres between slots.
  double depth = 0;                 ///< From the front row to the last.

  [[nodiscard]] double start_of(std::size_t slot) const {
    const std::size_t row = slot / static_cast<std::size_t>(columns);
    return depth - static_cast<double>(row) * behind;
  }
};

/// Ground on which a metre of a route counts as `cost` metres.
struct Zone {
  world::Shape area;
  double cost = 1;
};

/// One row of a people file.
struct Row {
  world::Point place;  ///< In the walkable area or on its edge.
  double time = 0;
  std::optional<double> speed;
  std::optional<int> goal;             ///< At most one of `goal` and `target` is set.
  std::optional<world::Point> target;  ///< In the walkable area or on its edge.
  int line = 0;

  [[nodiscard]] bool has_destination() const { return goal || target; }
};

struct Crowd {
  enum class Source { count, rate, file, reserve };

  std::string name;
  std::string model;
  Location where;  ///< Of the table.

  Source source = Source::count;
  Location source_where;   ///< Of `count`, `rate` or `people`.
  world::Shape area;       ///< For `count` and `rate`: clipped, not empty; polygons or points.
  std::int64_t count = 0;  ///< People in all. With `rate`, person k is due at `start + k / rate`.
  double rate = 0;
  double start = 0;  ///< Seconds; also added to the times of `rows`.
  std::string people_file;
  std::vector<Row> rows;

  /// Everyone has a state or a destination: their row's, else `goal`, `goal_area`, `heading` or
  /// `wanders`.
  GoalChoice goal;
  std::vector<world::Polygon> goal_area;  ///< Each person has a point of their own in it.
  std::optional<world::Point> heading;    ///< Unit vector.
  bool wanders = false;
  std::optional<Spread> trip;        ///< The metres after which wanderers go indoors.
  std::vector<GoalChoice> via;       ///< Passed in order, before the destination.
  std::optional<Circling> circling;  ///< After `via`.
  std::optional<int> guide;          ///< After `via`. It needs no destination after it.
  std::optional<Formation> formation;
  Arrive arrive = Arrive::leave;  ///< At a row's `target`, in `goal_area`, or at a guide's end.
  Location goal_where;            ///< Of `goal` or `heading`, else of the table.

  Speed speed;
  double radius = 0.2;
  std::optional<double> personal_space;  ///< Metres beyond touching. Each model has a default.
  double pushers = 0;                    ///< The share of people who push.
  std::map<std::string, kernels::ModelValues> model_values;  ///< By the name of their table.
  std::optional<bool> pressure;
  Mindset mindset;
  bool groups = false;

  [[nodiscard]] bool has_destination() const {
    return !goal.empty() || !goal_area.empty() || heading || wanders || guide;
  }
  [[nodiscard]] const kernels::ModelInfo& model_info() const { return kernels::model_named(model); }
  [[nodiscard]] kernels::ModelValues values_in(const std::string& table) const {
    const auto found = model_values.find(table);
    return found == model_values.end() ? kernels::ModelValues{} : found->second;
  }
  [[nodiscard]] bool feels_pressure() const {
    return pressure.value_or(model_info().feels_pressure);
  }
};

struct PressureSettings {
  int solver = 0;  ///< An index into `solver_names`.
  double tolerance = 0.004;
  int max_iterations = 0;  ///< 0 for the solver's own default.
  double packing = 0.55;
  double look_ahead = 0.6;  ///< Seconds.
};

using world::Mover;

/// A brush drawn along a path, which leaves `density` markers a square metre.
struct Stroke {
  double time = 0;
  std::vector<world::Point> path;  ///< At least one point.
  double radius = 0;
  double density = 0;

  /// The straight parts of the path. That of a single point has no length.
  [[nodiscard]] std::vector<std::pair<world::Point, world::Point>> pieces() const {
    std::vector<std::pair<world::Point, world::Point>> found;
    for (std::size_t k = 0; k == 0 || k + 1 < path.size(); ++k) {
      found.emplace_back(path[k], path[std::min(k + 1, path.size() - 1)]);
    }
    return found;
  }
};

/// A picture laid on the ground, in which brightness is the density of markers.
struct MarkerImage {
  std::string file;
  GreyImage pixels;
  world::Point low, high;  ///< The corners of the ground that it covers.
  double white = 0;        ///< Markers a square metre.
};

struct MarkerSettings {
  double density = 15;     ///< Markers a square metre, where nothing is painted.
  double lifetime = 0.04;  ///< Seconds after which they are dealt afresh; 0 for never.
  std::optional<MarkerImage> image;
  std::vector<Stroke> strokes;  ///< In order of time.
};

/// Walkers of `city` avoid each other only before this camera.
struct Detail {
  int camera = 0;
  double range = 100;
};

/// The names that `model` and `solver` accept. The first solver is the default.
std::vector<std::string> model_names();
inline constexpr const char* default_model = "natural";
inline std::vector<std::string> solver_names() { return {"multigrid", "mprgp", "sor"}; }

struct Spec {
  std::string file;
  double duration = 0;
  double time_step = 0.04;
  std::uint64_t seed = 1;
  bool avoid_jams = true;  ///< `[routing] avoid_jams`.

  world::Point origin;    ///< The middle of the walkable area's box, rounded to whole metres.
  world::Shape walkable;  ///< Polygons that do not overlap.
  Location world_where;
  /// Whether `[city]` may follow the ways of its map if it does not say, and whether it then did.
  bool may_follow_ways = true, follows_ways = false;
  std::vector<Goal> goals;
  std::vector<Crowd> crowds;
  std::vector<Guide> guides;
  std::vector<Zone> zones;
  std::vector<Mover> movers;
  PressureSettings pressure;
  MarkerSettings markers;
  MindSpec minds;
  std::vector<Measure> measures;
  std::optional<imports::Streets> streets;
  std::optional<Detail> detail;
  std::optional<world::Point> geographic_origin;
  // These five are in the scene's own coordinates.
  std::vector<Building> buildings;
  Scenery scenery;
  Look look;
  std::vector<Block> blocks;
  std::vector<Camera> cameras;
  std::optional<RiggedCharacter> character;
  std::vector<std::string> warnings;

  [[nodiscard]] bool has_minds() const {
    return !minds.doors.empty() || !minds.signals.empty() || !minds.states.empty() ||
           !minds.places.empty() || minds.contagion ||
           std::ranges::any_of(crowds, [](const Crowd& crowd) { return crowd.mindset.is_given(); });
  }
};

}  // namespace throng::scene
