#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "throng/set.hpp"

namespace throng {

/// Values that replace those of the scene file.
struct SceneOverrides {
  std::optional<std::string> model;  ///< For every crowd, including those that name their own.
  std::optional<double> duration;    ///< Seconds.
  std::optional<std::uint64_t> seed;
  std::optional<std::filesystem::path> character = {};  ///< A rigged, animated glTF.
};

struct CrowdInfo {
  std::string name;
  std::string model;
  std::string destination;    ///< In words, for people.
  std::int64_t first_id = 0;  ///< The crowd's ids are `first_id` to `first_id + people - 1`.
  std::int64_t people = 0;    ///< Some may be due only after the run has ended.
  double radius = 0;
};

/// A quantity that everyone has besides the members of `Person`.
struct Attribute {
  std::string name;       ///< Lower-case letters, digits and underscores.
  std::string unit;       ///< Such as "m/s"; empty for a plain number.
  double resolution = 1;  ///< Caches round its values to multiples of this.
};

/// What a scene holds. Lengths are metres, in the scene's own coordinates; times are seconds.
struct SceneInfo {
  double duration = 0;
  double time_step = 0;
  std::uint64_t seed = 0;
  double min_x = 0, min_y = 0, max_x = 0, max_y = 0;
  double walkable_area = 0;
  std::int64_t walls = 0;
  std::int64_t people = 0;
  /// A rough estimate of the time that all people together spend in the scene: it sizes outputs.
  double person_seconds = 0;
  std::vector<std::filesystem::path> files;  ///< All that were read: absolute paths.
  std::vector<std::string> goals;
  std::vector<CrowdInfo> crowds;
  std::vector<std::string> warnings;   ///< Each names its file and line.
  std::vector<std::string> obstacles;  ///< The names of those that move.
  std::string markers;                 ///< In words, for people. Empty if no crowd uses them.
  Point origin;  ///< Near the middle of the world, in whole metres: see `Instance`.
  std::optional<Point> geographic_origin;  ///< The longitude and latitude of (0, 0), for a map.
  Set set;

  bool has_minds = false, has_contagion = false;
  std::int64_t cells = 0,
               portals = 0;  ///< The rooms that people with minds know, and their openings.
  // Names. The signals are the alarms, then the hazards, then the events.
  std::vector<std::string> doors, signals, states, places;
  std::vector<std::string> lines, areas;  ///< Of the measures.
  std::vector<Attribute> attributes = {};
};

}  // namespace throng
