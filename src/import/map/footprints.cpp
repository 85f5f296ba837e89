#include "import/map/footprints.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "import/map/highways.hpp"
#include "import/map/projection.hpp"

namespace throng::imports {
namespace {

using world::Point;

Polygons all_of(const std::vector<Footprint>& buildings) {
  Polygons all;
  for (const Footprint& building : buildings) {
    all.insert(all.end(), building.area.begin(), building.area.end());
  }
  return all;
}

std::optional<double> height_in(const Tags& tags) {
  constexpr double storey = 3.2;
  for (const auto& [key, unit] : {std::pair{"height", 1.0},
                                  {"building:height", 1.0},
                                  {"building:levels", storey},
                                  {"levels", storey}}) {
    if (const auto number = metres_in(value_of(tags, key));
        number && *number > 0 && *number * unit <= limits::height) {
      return *number * unit;
    }
  }
  return std::nullopt;
}

bool is_room(const Tags& tags) {
  return !tags.contains("building") && !is_one_of(value_of(tags, "indoor"), {"", "no"});
}

/// Buildings and entrances, as they are.
Plan footprints_of(const std::vector<Feature>& features) {
  Plan plan;
  for (const Feature& feature : features) {
    if (is_building(feature)) {
      plan.buildings.push_back({feature.area, height_in(feature.tags)});
    } else if (is_entrance(feature.tags)) {
      plan.entrances.insert(plan.entrances.end(), feature.points.begin(), feature.points.end());
    }
  }
  return plan;
}

}  // namespace

bool blocks_the_way(const Tags& tags) {
  const std::string building = value_of(tags, "building");
  const auto is_tagged = [&](const char* key) { return tags.contains(key); };
  constexpr std::array others{"area:highway", "boundary", "highway", "landuse", "leisure",
                              "natural",      "place",    "railway", "waterway"};
  constexpr double headroom = 2.5;
  return (building.empty()
              ? std::ranges::none_of(others, is_tagged) && value_of(tags, "amenity") != "parking"
              : building != "no" && building != "roof" && building != "bridge") &&
         value_of(tags, "location") != "underground" &&
         metres_in(value_of(tags, "layer")).value_or(0) >= 0 &&
         metres_in(value_of(tags, "min_height")).value_or(0) < headroom &&
         metres_in(value_of(tags, "building:min_level")).value_or(0) < 1;
}

bool is_building(const Feature& feature) {
  return !feature.area.empty() && blocks_the_way(feature.tags) && !is_room(feature.tags);
}

Plan town_of(std::vector<Feature> features, const PlanFile& file) {
  if (const auto left_out = std::ranges::count_if(features,
                                                  [](const Feature& feature) {
                                                    return !feature.area.empty() &&
                                                           !blocks_the_way(feature.tags) &&
                                                           !is_room(feature.tags) &&
                                                           !is_pedestrian_area(feature.tags);
                                                  });
      left_out > 0) {
    file.warnings.push_back(file.where().say(fmt::format(
        "polygons left out, since their tags say that they block no way: {}", left_out)));
  }
  if (std::ranges::none_of(features, is_building)) {
    file.where().fail(
        "it holds no buildings: export polygons, or ways tagged building, or draw the ground with "
        "the key walkable in place of file");
  }
  const auto origin =
      to_metres(features, world::box_of(all_of(footprints_of(features).buildings)), file);
  Plan plan = footprints_of(features);
  plan.origin = origin;
  const world::Box box = world::box_of(all_of(plan.buildings));
  check_span(box, "buildings", file);
  for (Footprint& building : plan.buildings) {
    building.area = world::united(std::move(building.area));
  }
  std::erase_if(plan.buildings, [](const Footprint& building) { return building.area.empty(); });
  // Neighbours seldom share their walls exactly, and the cracks between them are no streets.
  constexpr double crack = 0.15;
  const Polygons solid = world::united(all_of(plan.buildings));
  const Point margin{file.options.margin, file.options.margin};
  const world::Box ground{box.low - margin, box.high + margin};
  plan.walkable = world::without(world::rectangle(ground), world::grown(solid, crack / 2));
  plan.ways = ways_of(features, ground);
  return plan;
}

}  // namespace throng::imports
