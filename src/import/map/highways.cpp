#include "import/map/highways.hpp"

#include <algorithm>

#include "base/limits.hpp"
#include "base/text.hpp"

namespace throng::imports {
namespace {

using world::Point;
using Sidewalk = MappedWays::Sidewalk;

/// Without the ending of a slip road.
std::string class_of(const Tags& tags) {
  const std::string highway = value_of(tags, "highway");
  return highway.substr(0, highway.find("_link"));
}

bool is_fast(const Tags& tags) { return is_one_of(class_of(tags), {"motorway", "trunk"}); }

/// Bridges count as ground, since most lead over water or rails. Those of fast roads lead over
/// streets.
bool is_on_the_ground(const Tags& tags) {
  const auto is_unset = [&](const char* key) { return is_one_of(value_of(tags, key), {"", "no"}); };
  return (is_unset("tunnel") || value_of(tags, "tunnel") == "building_passage") &&
         is_unset("indoor") && value_of(tags, "location") != "underground" &&
         (is_unset("bridge") || !is_fast(tags)) &&
         (metres_in(value_of(tags, "level")).value_or(0) == 0 || !is_unset("bridge") ||
          value_of(tags, "highway") == "steps");
}

bool invites_walkers(const Tags& tags) {
  return is_one_of(value_of(tags, "foot"), {"yes", "designated", "permissive"});
}

bool admits_walkers(const Tags& tags) {
  return invites_walkers(tags) ||
         (!is_one_of(value_of(tags, "foot"), {"no", "private", "use_sidepath"}) &&
          !is_one_of(value_of(tags, "access"), {"no", "private"}));
}

/// `side` is "left" or "right".
Sidewalk sidewalk_of(const Tags& tags, const std::string& side) {
  for (const std::string& key :
       {"sidewalk:" + side, std::string("sidewalk:both"), std::string("sidewalk")}) {
    const std::string value = value_of(tags, key);
    if (value == "separate") {
      return Sidewalk::separate;
    }
    if (is_one_of(value, {"yes", "both", side})) {
      return Sidewalk::present;
    }
    if (is_one_of(value, {"no", "none", "left", "right"})) {
      return Sidewalk::absent;
    }
  }
  if (value_of(tags, "foot") == "use_sidepath") {
    return Sidewalk::separate;
  }
  return class_of(tags) == "motorway" || value_of(tags, "foot") == "no" ? Sidewalk::absent
                                                                        : Sidewalk::unknown;
}

std::optional<bool> has_signals(const Tags& tags) {
  const std::string kind = value_of(tags, "crossing");
  if (tags.contains("crossing:signals")) {
    return value_of(tags, "crossing:signals") != "no";
  }
  if (kind == "traffic_signals" || value_of(tags, "highway") == "traffic_signals" ||
      is_one_of(value_of(tags, "crossing_ref"), {"pelican", "puffin", "toucan"})) {
    return true;
  }
  return is_one_of(kind, {"uncontrolled", "unmarked", "zebra", "informal"}) ? std::optional(false)
                                                                            : std::nullopt;
}

/// Two people must be able to pass.
std::optional<double> width_of(const Tags& tags) {
  constexpr double narrowest = 1.5, widest = 40;
  for (const char* key : {"width", "width:carriageway", "est_width"}) {
    if (const auto width = metres_in(value_of(tags, key));
        width && *width > 0 && *width <= widest) {
      return std::max(*width, narrowest);
    }
  }
  return std::nullopt;
}

double carriageway_of(const Tags& tags) {
  constexpr double lane = 3.25, most_lanes = 10;
  const double usual = value_of(tags, "oneway") == "yes" && !is_fast(tags) ? 1.5 : 2;
  return width_of(tags).value_or(
      lane * std::clamp(metres_in(value_of(tags, "lanes")).value_or(usual), 1.0, most_lanes));
}

/// The stretches of a line that lie in a box, without repeated points.
world::Lines within(const std::vector<Point>& line, const world::Box& box) {
  world::Lines stretches;
  bool runs_on = false;
  for (std::size_t k = 1; k < line.size(); ++k) {
    const Point from = line[k - 1], way = line[k] - from;
    if (distance(from, line[k]) < 0.01) {
      continue;
    }
    double enters = 0, leaves = distance(from, line[k]) < limits::coordinate ? 1 : 0;
    for (const auto axis : {&Point::x, &Point::y}) {
      const double low = box.low.*axis - from.*axis, high = box.high.*axis - from.*axis;
      if (way.*axis != 0) {
        enters = std::max(enters, (way.*axis > 0 ? low : high) / way.*axis);
        leaves = std::min(leaves, (way.*axis > 0 ? high : low) / way.*axis);
      } else if (low > 0 || high < 0) {
        leaves = 0;
      }
    }
    const bool is_inside = (leaves - enters) * distance(from, line[k]) > 0.005;
    if (is_inside) {
      if (!runs_on) {
        stretches.push_back({from + way * enters});
      }
      stretches.back().push_back(leaves == 1 ? line[k] : from + way * leaves);
    }
    runs_on = is_inside && leaves == 1;
  }
  return stretches;
}

void add_line(const Tags& tags, std::vector<Point> line, MappedWays& ways) {
  constexpr double shared_street = 6;
  const std::string kind = class_of(tags);
  const Sidewalk left = sidewalk_of(tags, "left"), right = sidewalk_of(tags, "right");
  const bool is_driveway =
      is_one_of(value_of(tags, "service"),
                {"driveway", "parking_aisle", "drive-through", "emergency_access"});
  const bool is_quiet = is_one_of(kind, {"living_street", "service", "track"});
  const bool is_minor = is_one_of(kind, {"residential", "unclassified", "road"});
  const auto lacks = [&](Sidewalk side) {
    return side == Sidewalk::absent || (is_quiet && side == Sidewalk::unknown);
  };
  if (is_one_of(kind, {"footway", "path", "steps"}) ||
      (is_one_of(kind, {"cycleway", "bridleway"}) && invites_walkers(tags))) {
    if (admits_walkers(tags)) {
      ways.footways.push_back(
          {std::move(line), width_of(tags),
           value_of(tags, kind) == "crossing" || value_of(tags, "footway") == "crossing",
           has_signals(tags)});
    }
  } else if (kind == "pedestrian" || ((is_quiet || is_minor) && lacks(left) && lacks(right))) {
    if (admits_walkers(tags) && !is_driveway) {
      const bool is_lane = is_one_of(kind, {"service", "track"});
      ways.footways.push_back(
          {std::move(line), is_lane ? width_of(tags) : width_of(tags).value_or(shared_street)});
    }
  } else if (!is_driveway && (is_quiet || is_minor || is_fast(tags) ||
                              is_one_of(kind, {"primary", "secondary", "tertiary", "busway"}))) {
    ways.roads.push_back({std::move(line), carriageway_of(tags), left, right});
  }
}

void add_point(const Tags& tags, Point place, MappedWays& ways) {
  const std::string crossing = value_of(tags, "crossing");
  if (crossing != "no" && (!crossing.empty() || value_of(tags, "highway") == "crossing")) {
    ways.crossings.push_back({place, has_signals(tags)});
  } else if (value_of(tags, "highway") == "traffic_signals") {
    ways.signals.push_back(place);
  }
}

}  // namespace

bool is_highway(const Tags& tags) { return tags.contains("highway") || tags.contains("crossing"); }

bool is_pedestrian_area(const Tags& tags) {
  const auto is_for_people = [&](const char* key) {
    return is_one_of(value_of(tags, key), {"pedestrian", "footway", "path", "steps"});
  };
  return (is_for_people("highway") || is_for_people("area:highway") ||
          value_of(tags, "place") == "square") &&
         admits_walkers(tags) && is_on_the_ground(tags);
}

MappedWays ways_of(const std::vector<Feature>& features, const world::Box& box) {
  MappedWays ways;
  for (const Feature& feature : features) {
    if (is_highway(feature.tags) && is_on_the_ground(feature.tags) &&
        value_of(feature.tags, "area") != "yes") {
      for (const std::vector<Point>& line : feature.lines) {
        for (std::vector<Point>& stretch : within(line, box)) {
          add_line(feature.tags, std::move(stretch), ways);
        }
      }
      for (const Point place : feature.points) {
        if (box.overlaps({place, place})) {
          add_point(feature.tags, place, ways);
        }
      }
    }
    if (!feature.area.empty() && is_pedestrian_area(feature.tags)) {
      if (const world::Box own = world::box_of(vertices_of(feature));
          box.overlaps(own) && std::max(own.width(), own.height()) < limits::world_side) {
        ways.areas.insert(ways.areas.end(), feature.area.begin(), feature.area.end());
      }
    }
  }
  if (!ways.areas.empty()) {
    ways.areas = world::common(world::rectangle(box), world::united(std::move(ways.areas)));
  }
  return ways;
}

}  // namespace throng::imports
