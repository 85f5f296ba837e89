#pragma once

// What GeoJSON and OpenStreetMap have in common: shapes with tags.

#include <initializer_list>
#include <map>
#include <string_view>

#include "import/plan.hpp"

namespace throng::imports {

using Tags = std::map<std::string, std::string>;

/// In the file's own coordinates, until `to_metres`. An area need not be valid.
struct Feature {
  Tags tags;
  std::vector<world::Point> points = {};
  world::Lines lines = {};
  Polygons area = {};
};

/// Empty if there is no such tag.
std::string value_of(const Tags& tags, const std::string& key);
/// As in "12", "12.5 m", "12,5", "90 cm" and "40 ft".
std::optional<double> metres_in(std::string text);
bool is_entrance(const Tags& tags);

/// Its points, its lines and the rings of its area.
world::Lines vertices_of(const Feature& feature);

/// A town, or one storey of an indoor map. Coordinates are longitude and latitude unless the scene
/// gives a scale.
Plan plan_of(std::vector<Feature> features, const PlanFile& file);

}  // namespace throng::imports
