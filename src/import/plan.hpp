#pragma once

// What any file that describes a world comes to. Lengths are metres in the scene's coordinates.

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "base/location.hpp"
#include "base/wording.hpp"
#include "import/map/ways.hpp"
#include "throng/set.hpp"
#include "world/polygon_ops.hpp"

namespace throng::imports {

using world::Polygons;

/// The keys of `[world]` that say how to read its file.
struct PlanOptions {
  std::optional<double> scale;
  double threshold = 0.9;
  int thin_lines = 0;  ///< Pixels.
  std::optional<Names> floor, walls;
  std::optional<double> gap;
  std::optional<world::Point> origin;  ///< Longitude and latitude.
  double margin = 10;
  std::optional<double> level;  ///< The storey of an indoor map.
  bool is_town = false;         ///< Whether the scene has `[city]`.
  std::optional<bool> is_z_up;
  std::optional<std::array<double, 2>> heights;
};

struct Footprint {
  Polygons area;
  std::optional<double> height;
};

struct Plan {
  Polygons walkable = {};
  std::vector<Footprint> buildings = {};
  std::vector<world::Point> entrances = {};
  Polygons exits = {}, starts = {};  ///< What a drawing marks as such, or its open entrances.
  Polygons false_exits = {};  ///< Marks that are named like exits, but are left out of those.
  Polygons indoors = {};      ///< The building, if the ground runs on to the edge of a page.
  std::optional<world::Point> origin = {};
  Scenery scenery = {};
  MappedWays ways = {};
};

/// One file, as a reader gets it.
struct PlanFile {
  std::filesystem::path path;
  std::string bytes;
  const PlanOptions& options;
  std::vector<std::string>& warnings;

  [[nodiscard]] Location where(int line = 0) const { return {path.string(), line}; }
  [[nodiscard]] Location at_byte(std::size_t offset) const;
  /// The option, if it is given. If not, throws `Ambiguity`.
  [[nodiscard]] double scale(const std::string& cause, double guess) const;
  /// Refuses more vertices than a world may have.
  void check_vertices(std::size_t count, int line = 0) const;
};

/// A file that leaves open what a key of `[world]` settles.
class Ambiguity : public InputError {
 public:
  /// `value` is a guess, as TOML.
  Ambiguity(const Location& where, const std::string& cause, const std::string& key,
            const std::string& value)
      : InputError(where.say(cause + ": set " + key + " in [world], perhaps to " + value)),
        reason(cause),
        setting(key + " = " + value) {}

  std::string reason, setting;
};

/// Each is defined in a file of its own, and listed in formats.cpp. They throw `InputError`.
Plan read_mask(const PlanFile& file);
Plan read_grid_map(const PlanFile& file);
Plan read_geojson(const PlanFile& file);
Plan read_osm(const PlanFile& file);
Plan read_osm_pbf(const PlanFile& file);
Plan read_dxf(const PlanFile& file);
Plan read_svg(const PlanFile& file);
Plan read_obj(const PlanFile& file);
Plan read_gltf(const PlanFile& file);
Plan read_nav_mesh(const PlanFile& file);

}  // namespace throng::imports
