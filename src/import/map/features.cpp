#include "import/map/features.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "import/map/footprints.hpp"
#include "import/map/indoor.hpp"

namespace throng::imports {
namespace {

/// An extract of a town may show the rooms of a station or a mall. It is an indoor map only if at
/// least half of its buildings show some.
bool is_mostly_indoors(const std::vector<Feature>& features, std::vector<world::Box> insides) {
  std::ranges::sort(insides, {}, [](const world::Box& box) { return box.low.x; });
  const double widest = std::ranges::max(insides, {}, &world::Box::width).width();
  int lead = 0;
  for (const Feature& feature : features) {
    if (is_building(feature) && !shows_an_inside(feature)) {
      const world::Box box = world::box_of(feature.area);
      const auto from = [&](double x) {
        return std::ranges::partition_point(insides,
                                            [x](const world::Box& one) { return one.low.x <= x; });
      };
      lead += std::any_of(from(box.low.x - 2 * widest), from(box.high.x),
                          [&](const world::Box& inside) { return inside.overlaps(box); })
                  ? 1
                  : -1;
    }
  }
  return lead >= 0;
}

}  // namespace

std::string value_of(const Tags& tags, const std::string& key) {
  const auto found = tags.find(key);
  return found == tags.end() ? "" : found->second;
}

std::optional<double> metres_in(std::string text) {
  std::ranges::replace(text, ',', '.');
  const std::size_t end = std::min(text.find_first_not_of("0123456789.-"), text.size());
  const std::string_view unit = trim(std::string_view(text).substr(end));
  const auto number = to_number(text.substr(0, end));
  if (number && unit == "cm") {
    return *number / 100;
  }
  return number && (unit.starts_with("f") || unit.starts_with("'")) ? *number * 0.3048 : number;
}

bool is_entrance(const Tags& tags) {
  return tags.contains("entrance") && value_of(tags, "entrance") != "no";
}

world::Lines vertices_of(const Feature& feature) {
  world::Lines all = feature.lines;
  all.push_back(feature.points);
  for (const world::Polygon& polygon : feature.area) {
    all.insert(all.end(), polygon.rings.begin(), polygon.rings.end());
  }
  return all;
}

Plan plan_of(std::vector<Feature> features, const PlanFile& file) {
  std::vector<world::Box> insides;
  for (const Feature& feature : features) {
    if (shows_an_inside(feature)) {
      insides.push_back(world::box_of(vertices_of(feature)));
    }
  }
  if (insides.empty()) {
    if (file.options.level) {
      file.where().fail(
          "it shows no rooms, corridors or walls, so it has no storeys to choose from: remove "
          "level from [world]");
    }
  } else if (file.options.level ||
             (!file.options.is_town && is_mostly_indoors(features, std::move(insides)))) {
    return storey_of(std::move(features), file);
  } else {
    file.warnings.push_back(file.where().say(
        "it is read as a town, and the rooms that it shows are left out: to walk in those, choose "
        "a storey with level in [world]"));
  }
  return town_of(std::move(features), file);
}

}  // namespace throng::imports
