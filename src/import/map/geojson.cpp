// GeoJSON (RFC 7946), whose properties count as tags.

#include <fmt/format.h>

#include <numbers>

#include "base/text.hpp"
#include "import/map/highways.hpp"
#include "import/map/indoor_tags.hpp"
#include "import/map/json.hpp"

namespace throng::imports {
namespace {

using nlohmann::json;

class Reader {
 public:
  explicit Reader(const PlanFile& file) : file_(file) {}

  Plan read(const json& document) && {
    try {
      const std::string system = document.contains("crs") ? document["crs"].dump() : "";
      is_mercator_ =
          system.find(":3857") != std::string::npos || system.find(":900913") != std::string::npos;
      add(document, {});
    } catch (const json::exception& error) {
      file_.where().fail(fmt::format("feature {} is not GeoJSON: {}", std::max(features_, 1),
                                     excerpt(error.what(), 120)));
    }
    return plan_of(std::move(found_), file_);
  }

 private:
  world::Point point_of(const json& position) {
    file_.check_vertices(++vertices_);
    const world::Point point{position.at(0).get<double>(), position.at(1).get<double>()};
    // The metres of Web Mercator are true only at the equator.
    constexpr double radius = 6'378'137, degree = 180 / std::numbers::pi;
    return is_mercator_ && !file_.options.scale
               ? world::Point{point.x / radius, std::atan(std::sinh(point.y / radius))} * degree
               : point;
  }

  std::vector<world::Point> line_of(const json& positions) {
    std::vector<world::Point> line;
    for (const json& position : positions) {
      line.push_back(point_of(position));
    }
    return line;
  }

  /// `kind` is "Point", "LineString" or "Polygon".
  void add_part(std::string_view kind, const json& coordinates, Feature& feature) {
    if (kind == "Polygon") {
      world::Polygon polygon;
      for (const json& ring : coordinates) {
        polygon.rings.push_back(line_of(ring));
      }
      if (!polygon.rings.empty() && polygon.rings[0].size() >= 3) {
        feature.area.push_back(std::move(polygon));
      }
    } else if (kind == "LineString" && coordinates.size() >= 2) {
      feature.lines.push_back(line_of(coordinates));
    } else if (kind == "Point" && !coordinates.empty()) {
      feature.points.push_back(point_of(coordinates));
    }
  }

  void add_geometry(const std::string& type, const json& geometry, const Tags& tags) {
    const bool is_multiple = type.starts_with("Multi");
    const std::string kind = type.substr(is_multiple ? 5 : 0);
    if (!is_one_of(kind, {"Point", "LineString", "Polygon"})) {
      file_.where().fail(fmt::format("feature {} has the type {}, which GeoJSON does not know",
                                     std::max(features_, 1), quote(type)));
    }
    if (kind != "Polygon" && !is_entrance(tags) && !is_highway(tags) && !is_indoor(tags)) {
      return;
    }
    Feature feature{tags};
    if (is_multiple) {
      for (const json& part : geometry.at("coordinates")) {
        add_part(kind, part, feature);
      }
    } else {
      add_part(kind, geometry.at("coordinates"), feature);
    }
    if (!feature.points.empty() || !feature.lines.empty() || !feature.area.empty()) {
      found_.push_back(std::move(feature));
    }
  }

  void add(const json& item, const Tags& tags) {
    const std::string type = item.at("type");
    if (type == "FeatureCollection" || type == "GeometryCollection") {
      for (const json& part : item.at(type == "FeatureCollection" ? "features" : "geometries")) {
        add(part, tags);
      }
    } else if (type == "Feature") {
      ++features_;
      Tags own = item.contains("properties") ? tags_of(item["properties"]) : Tags{};
      // IMDF keeps these two beside the properties.
      for (const char* key : {"feature_type", "id"}) {
        if (item.contains(key)) {
          own.merge(tags_of({{key, item[key]}}));
        }
      }
      if (!item.at("geometry").is_null()) {
        add(item["geometry"], own);
      }
    } else {
      add_geometry(type, item, tags);
    }
  }

  const PlanFile& file_;
  std::vector<Feature> found_;
  bool is_mercator_ = false;
  int features_ = 0;
  std::size_t vertices_ = 0;
};

}  // namespace

Plan read_geojson(const PlanFile& file) {
  const json document = parse_json(file);
  return document.contains("elements") && !document.contains("type") ? read_overpass(document, file)
                                                                     : Reader(file).read(document);
}

}  // namespace throng::imports
