#include "import/map/indoor_tags.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace throng::imports {
namespace {

using enum IndoorRole;

/// In lower case, with only its letters, and in the singular.
std::string word_of(std::string_view text) {
  std::string word = fold(text.substr(0, 40));
  std::erase_if(word, [](char letter) { return !is_letter(letter); });
  if (word.ends_with('s') && !word.ends_with("ss")) {
    word.pop_back();
  }
  return word;
}

IndoorRole role_named(const std::string& word) {
  if (is_one_of(word, {"buildingoutline", "outline", "level", "floor", "floorplan", "shell"})) {
    return outline;
  }
  if (is_one_of(word, {"area", "corridor", "escalator", "footbridge", "hall", "hallway", "lobby",
                       "movingwalkway", "parking", "platform", "ramp", "road", "stair", "step",
                       "unenclosedarea", "walkway"})) {
    return open;
  }
  if (is_one_of(word, {"room", "bathroom", "classroom", "elevator", "office", "restroom", "shop",
                       "toilet"})) {
    return room;
  }
  if (is_one_of(word, {"wall", "window", "partition", "railing"})) {
    return wall;
  }
  if (is_one_of(word,
                {"brick", "column", "concrete", "drywall", "fixture", "flooropening", "furniture",
                 "glass", "inaccessiblespace", "kiosk", "obstacle", "opentobelow", "pillar",
                 "shaft", "structure", "vegetation", "void", "wood"})) {
    return obstacle;
  }
  if (is_one_of(word, {"door", "doorway", "entrance", "exit", "opening"})) {
    return door;
  }
  if (is_one_of(word, {"highlight", "nogeometry", "label"})) {
    return ignored;
  }
  return word == "unit" ? unit : unknown;
}

/// The first type that is known, under any of the keys that maps have for it.
std::string type_of(const Tags& tags) {
  for (const auto& [key, value] : tags) {
    if (is_one_of(word_of(key), {"type", "kind", "category", "class", "layer", "objecttype",
                                 "featuretype", "buildingpart"})) {
      if (std::string word = word_of(value); role_named(word) != unknown) {
        return word;
      }
    }
  }
  return "";
}

/// Nothing for a feature that is not IMDF's.
std::optional<IndoorRole> imdf_role(const Tags& tags) {
  const std::string type = value_of(tags, "feature_type");
  if (type == "unit") {
    const IndoorRole role = role_named(word_of(value_of(tags, "category")));
    return role == open || role == obstacle ? role : unit;
  }
  if (is_one_of(type, {"address", "amenity", "anchor", "detail", "footprint", "geofence",
                       "occupant", "relationship", "section", "venue"})) {
    return ignored;
  }
  return is_one_of(type, {"fixture", "kiosk", "level", "opening"}) ? std::optional(role_named(type))
                                                                   : std::nullopt;
}

}  // namespace

IndoorRole indoor_role(const Tags& tags) {
  if (const auto role = imdf_role(tags)) {
    return *role;
  }
  if (const IndoorRole role = role_named(word_of(value_of(tags, "indoor"))); role != unknown) {
    return role == room ? unit : role;
  }
  if (tags.contains("building")) {
    return unknown;
  }
  // `door=no` is a doorway that has no leaf.
  if (tags.contains("door") || is_entrance(tags)) {
    return door;
  }
  if (is_one_of(value_of(tags, "barrier"), {"wall", "fence", "handrail"}) &&
      (tags.contains("level") || value_of(tags, "indoor") == "yes")) {
    return wall;
  }
  return role_named(type_of(tags));
}

bool is_indoor(const Tags& tags) {
  const IndoorRole role = indoor_role(tags);
  return role != unknown && role != ignored;
}

bool shows_an_inside(const Feature& feature) {
  const Tags& tags = feature.tags;
  if ((feature.area.empty() && feature.lines.empty()) || !is_indoor(tags) ||
      indoor_role(tags) == door) {
    return false;
  }
  // Words such as "office" and "hall" also name kinds of buildings.
  return imdf_role(tags) || role_named(word_of(value_of(tags, "indoor"))) != unknown ||
         is_one_of(type_of(tags),
                   {"buildingoutline", "corridor", "hallway", "room", "unit", "wall"});
}

}  // namespace throng::imports
