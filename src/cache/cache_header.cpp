// The names of the members below are the keys of the format. A key that a file lacks keeps its
// default, so members can be added.
#include "cache/cache_header.hpp"

#include <nlohmann/json.hpp>

#include "base/limits.hpp"
#include "cache/id_set.hpp"
#include "cache/malformed.hpp"
#include "cache/scene_check.hpp"

template <class T>
struct nlohmann::adl_serializer<std::optional<T>> {
  static void to_json(json& to, const std::optional<T>& value) {
    to = value ? json(*value) : json();
  }
  static void from_json(const json& from, std::optional<T>& value) {
    value = from.is_null() ? std::nullopt : std::optional(from.get<T>());
  }
};

namespace throng {

void to_json(nlohmann::json& to, const Point& point) { to = {point.x, point.y}; }
void from_json(const nlohmann::json& from, Point& point) { point = {from.at(0), from.at(1)}; }

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Area, polygons, points)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Block, area, height, colour, floor)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(MovingObstacle::Key, time, place, angle)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(MovingObstacle, shape, radius, height, keys, loop)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Camera::Key, time, at, look_at, focal_length)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Camera, name, keys)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Look, wall_height, building_height, edge_height,
                                                sun_direction, sun_elevation, visibility)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Door, from, to)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Hazard, centre, radius)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Building, area, height)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Crossing, from, to, width, opens, open_for)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Terrain, corner, spacing, columns, heights, lowest)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Scenery, terrain, corners)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(RiggedCharacter::Joint, name, parent, point)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(RiggedCharacter::Vertex, point, normal, joints, weights, colour)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(RiggedCharacter::Transform, translation, rotation)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(RiggedCharacter, joints, vertices, corners, walk, stride)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Set, walkable, goals, obstacles, blocks, cameras,
                                                look, doors, hazards, places, buildings, has_roads,
                                                crossings, signal_cycle, scenery, character)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(CrowdInfo, name, model, destination, first_id,
                                                people, radius)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(SceneInfo, duration, time_step, seed, min_x, min_y,
                                                max_x, max_y, walkable_area, walls, people,
                                                person_seconds, goals, crowds, obstacles, markers,
                                                origin, set, has_minds, has_contagion, cells,
                                                portals, doors, signals, states, places, lines,
                                                areas, geographic_origin)

namespace cache {

using nlohmann::json;

void to_json(json& to, const Channel& channel) {
  to = {{"name", channel.name}, {"unit", channel.unit}, {"resolution", channel.resolution}};
  if (channel.is_attribute) to["attribute"] = true;
}
void from_json(const json& from, Channel& channel) {
  channel = {{from.at("name"), from.at("unit"), from.at("resolution")},
             from.value("attribute", false)};
}

namespace {

/// Ids that follow each other are stored as [first, last].
json tints_to_json(const std::vector<Tint>& tints) {
  json list = json::array();
  for (const Tint& tint : tints) {
    IdSet::Builder ids;
    for (const std::int32_t id : tint.ids) ids.add(id);
    json items = json::array();
    for (const IdSet set = ids.finish(); const auto [first, end] : set.ranges())
      items.push_back(end == first + 1 ? json(first) : json{first, end - 1});
    list.push_back({{"colour", tint.colour}, {"ids", std::move(items)}});
  }
  return list;
}

void read_tints(const json& list, SceneInfo& scene) {
  if (std::ssize(list) > limits::tints) throw Malformed("the number of tints is impossible");
  for (const json& tint : list) {
    IdSet::Builder ids;
    for (const json& item : tint.at("ids")) {
      const double first = item.is_array() ? item.at(0) : item;
      const double last = item.is_array() ? item.at(1) : item;
      if (!(first >= 0 && first <= last && last < static_cast<double>(scene.people)))
        throw Malformed("a tint is impossible");
      ids.add({static_cast<std::int64_t>(first), static_cast<std::int64_t>(last) + 1});
    }
    add_tint(scene.set.tints, tint.at("colour"), ids.finish());
  }
}

}  // namespace

std::string to_text(const CacheHeader& header) {
  json document{{"fps", header.fps}, {"scene", header.scene}, {"channels", header.channels}};
  document["scene"]["set"]["tints"] = tints_to_json(header.scene.set.tints);
  return document.dump(-1, ' ', false, json::error_handler_t::replace);
}

CacheHeader read_cache_header(std::string_view text) {
  CacheHeader header;
  const char* subject = "a scene";
  try {
    const json document = json::parse(text);
    header = {document.at("fps"), document.at("scene")};
    check_scene(header.scene);
    if (const json::json_pointer tints("/scene/set/tints"); document.contains(tints))
      read_tints(document.at(tints), header.scene);
    subject = "its channels, each by name, unit and resolution";
    header.channels = document.value("channels", channels_of_format_1());
  } catch (const json::exception&) {
    throw Malformed(std::string("it does not describe ") + subject);
  }
  if (!(header.fps >= 0.001 && header.fps <= 1000)) throw Malformed("its frame rate is impossible");
  check_channels(header.channels);
  header.scene.attributes = attributes_among(header.channels);
  return header;
}

}  // namespace cache
}  // namespace throng
