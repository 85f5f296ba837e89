// The names of the members below are the keys of format 1. A key that a file lacks keeps its
// default, so members can be added.
#include "cache/cache_header.hpp"

#include <nlohmann/json.hpp>

#include "cache/frame_codec.hpp"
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
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Tint, colour, ids)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(RiggedCharacter::Joint, name, parent, point)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(RiggedCharacter::Vertex, point, normal, joints, weights, colour)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(RiggedCharacter::Transform, translation, rotation)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(RiggedCharacter, joints, vertices, corners, walk, stride)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Set, walkable, goals, obstacles, blocks, cameras,
                                                look, doors, hazards, places, buildings, has_roads,
                                                crossings, signal_cycle, scenery, character, tints)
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

std::string to_text(const CacheHeader& header) {
  return json{{"fps", header.fps}, {"scene", header.scene}}.dump(-1, ' ', false,
                                                                 json::error_handler_t::replace);
}

CacheHeader read_cache_header(std::string_view text) {
  CacheHeader header;
  try {
    const json document = json::parse(text);
    header = {document.at("fps"), document.at("scene")};
  } catch (const json::exception&) {
    throw Malformed("it does not describe a scene");
  }
  if (!(header.fps >= 0.001 && header.fps <= 1000)) throw Malformed("its frame rate is impossible");
  check_scene(header.scene);
  return header;
}

}  // namespace cache
}  // namespace throng
