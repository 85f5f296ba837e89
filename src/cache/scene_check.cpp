#include "cache/scene_check.hpp"

#include <zlib.h>

#include <cmath>
#include <string>

#include "base/limits.hpp"
#include "cache/malformed.hpp"

namespace throng::cache {
namespace {

void require(bool holds, const char* subject) {
  if (!holds) throw Malformed(std::string(subject) + " is impossible");
}

bool between(double value, double low, double high) { return value >= low && value <= high; }

bool near(Point point, Point origin, double reach = 2 * limits::world_side) {
  return std::abs(point.x - origin.x) <= reach && std::abs(point.y - origin.y) <= reach;
}

void check_area(const Area& area, Point origin) {
  for (const Area::Polygon& polygon : area.polygons) {
    require(!polygon.empty() && polygon.front().size() >= 3, "an outline");
    for (const Area::Ring& ring : polygon) {
      require(ring.size() >= 2, "an outline");
      for (const Point point : ring) require(near(point, origin), "an outline");
    }
  }
  for (const Point point : area.points) require(near(point, origin), "a point");
}

template <class Keys, class IsSound>
void check_keys(const Keys& keys, IsSound is_sound) {
  require(!keys.empty(), "a list of keyframes");
  double last = -1;
  for (const auto& key : keys) {
    require(key.time > last && between(key.time, 0, limits::max_duration) && is_sound(key),
            "a keyframe");
    last = key.time;
  }
}

void check_set(const Set& set, Point origin) {
  const auto is_height = [](double height) { return between(height, 0, limits::height); };
  check_area(set.walkable, origin);
  for (const Area& goal : set.goals) check_area(goal, origin);
  for (const Area& place : set.places) check_area(place, origin);
  for (const Door& door : set.doors)
    require(near(door.from, origin) && near(door.to, door.from, limits::door_width), "a door");
  for (const Hazard& hazard : set.hazards)
    require(between(hazard.radius, 0, limits::world_side) &&
                (hazard.radius == 0 || near(hazard.centre, origin)),
            "a hazard");
  for (const Building& building : set.buildings) {
    check_area(building.area, origin);
    require(is_height(building.height.value_or(0)), "a building's height");
  }
  for (const Crossing& crossing : set.crossings)
    require(near(crossing.from, origin) && near(crossing.to, crossing.from, 200) &&
                between(crossing.width, 0, 100),
            "a crossing");
  const Terrain& terrain = set.scenery.terrain;
  const auto is_level = [&](double height) {
    return std::abs(height) <= limits::coordinate &&
           std::abs(height - terrain.lowest) <= 2 * limits::height;
  };
  require(terrain.heights.empty() ||
              (terrain.columns > 0 && std::ssize(terrain.heights) % terrain.columns == 0 &&
               between(terrain.spacing, 0.01, 100) && near(terrain.corner, origin) &&
               std::ranges::all_of(terrain.heights, is_level)),
          "the terrain");
  require(set.scenery.corners.size() % 3 == 0, "the scenery");
  for (const auto& [x, y, z] : set.scenery.corners)
    require(near({x, y}, origin) && is_level(z), "the scenery");
  for (const Block& block : set.blocks) {
    check_area(block.area, origin);
    require(is_height(block.height.value_or(0)), "a block's height");
  }
  for (const MovingObstacle& obstacle : set.obstacles) {
    check_area(obstacle.shape, {});
    require(between(obstacle.radius, 0, limits::mover_extent) && is_height(obstacle.height),
            "an obstacle's size");
    check_keys(obstacle.keys, [&](const MovingObstacle::Key& key) {
      return near(key.place, origin) && std::abs(key.angle) <= limits::coordinate;
    });
  }
  const auto in_range = [&](const std::array<double, 3>& place) {
    return near({place[0], place[1]}, origin, limits::camera_reach) &&
           std::abs(place[2]) <= limits::camera_reach;
  };
  for (const Camera& camera : set.cameras) {
    check_keys(camera.keys, [&](const Camera::Key& key) {
      return in_range(key.at) && in_range(key.look_at) && key.at != key.look_at &&
             between(key.focal_length, limits::min_focal_length, limits::max_focal_length);
    });
  }
  const Look& look = set.look;
  require(is_height(look.wall_height) && is_height(look.building_height) &&
              is_height(look.edge_height) && std::abs(look.sun_direction) <= limits::coordinate &&
              between(look.sun_elevation, limits::min_sun_elevation, 90) &&
              look.visibility.value_or(limits::min_visibility) >= limits::min_visibility,
          "the look");
}

void check_character(const RiggedCharacter& character) {
  const auto is_small = [](const auto& numbers) {
    return std::ranges::all_of(numbers, [](float value) { return between(value, -100, 100); });
  };
  const std::size_t joints = character.joints.size();
  require(joints > 0 && joints <= limits::joints && !character.corners.empty() &&
              character.corners.size() % 3 == 0 &&
              character.vertices.size() <= limits::character_vertices &&
              std::ranges::max(character.corners) < character.vertices.size() &&
              between(static_cast<double>(character.walk.size()), 1, 64) &&
              between(character.stride, 0.01, 100),
          "the character");
  for (std::size_t k = 0; k < joints; ++k) {
    const RiggedCharacter::Joint& joint = character.joints[k];
    require(joint.parent >= -1 && joint.parent < static_cast<int>(k) && is_small(joint.point),
            "a joint");
  }
  for (const RiggedCharacter::Vertex& vertex : character.vertices)
    require(is_small(vertex.point) && is_small(vertex.normal) && is_small(vertex.weights) &&
                std::ranges::max(vertex.joints) < joints,
            "a vertex of the character");
  for (const RiggedCharacter::Pose& pose : character.walk) {
    require(pose.size() == joints, "a pose");
    for (const auto& [translation, rotation] : pose)
      require(is_small(translation) && is_small(rotation), "a pose");
  }
}

class Fingerprint {
 public:
  template <class Number>
  void add(Number number) {
    // Adding 0 turns -0 into 0.
    const Number plain = number + Number{0};
    add_bytes(&plain, sizeof plain);
  }
  void add(const std::string& text) { add_bytes(text.c_str(), text.size() + 1); }
  void add(Point point) {
    add(point.x);
    add(point.y);
  }
  void add(const Area& area) {
    add(area.polygons);
    add(area.points);
  }
  template <class Item>
  void add(const std::vector<Item>& items) {
    add(std::uint64_t{items.size()});
    for (const Item& item : items) add(item);
  }

  [[nodiscard]] std::uint32_t value() const { return static_cast<std::uint32_t>(value_); }

 private:
  void add_bytes(const void* bytes, std::size_t size) {
    value_ = crc32_z(value_, static_cast<const Bytef*>(bytes), size);
  }

  uLong value_ = 0;
};

}  // namespace

void check_scene(const SceneInfo& scene) {
  require(between(scene.time_step, limits::min_time_step, limits::max_time_step) &&
              between(scene.duration, 0, limits::max_duration),
          "the time");
  require(near(scene.origin, {}, limits::coordinate) &&
              near({scene.min_x, scene.min_y}, scene.origin, limits::world_side) &&
              near({scene.max_x, scene.max_y}, scene.origin, limits::world_side) &&
              scene.min_x < scene.max_x && scene.min_y < scene.max_y,
          "the world's box");
  std::int64_t people = 0;
  for (const CrowdInfo& crowd : scene.crowds) {
    require(crowd.first_id == people && crowd.people >= 0 && crowd.people <= limits::people &&
                between(crowd.radius, limits::min_radius, limits::max_radius),
            "a crowd");
    people += crowd.people;
  }
  require(people == scene.people && people <= limits::people &&
              std::ssize(scene.crowds) <= limits::crowds,
          "the number of people");
  require(scene.set.goals.size() == scene.goals.size() &&
              scene.set.obstacles.size() == scene.obstacles.size() &&
              std::ssize(scene.obstacles) <= limits::movers &&
              std::ssize(scene.set.blocks) <= limits::blocks,
          "the number of goals, blocks or obstacles");
  require(scene.set.doors.size() == scene.doors.size() &&
              scene.set.hazards.size() == scene.signals.size() &&
              std::ssize(scene.doors) <= limits::doors &&
              std::ssize(scene.signals) <= limits::signals &&
              std::ssize(scene.states) <= limits::states,
          "the number of doors, signals or states");
  check_set(scene.set, scene.origin);
  if (scene.set.character) check_character(*scene.set.character);
}

std::uint32_t fingerprint_of(const SceneInfo& scene) {
  Fingerprint print;
  print.add(scene.time_step);
  print.add(scene.seed);
  print.add(scene.set.walkable);
  print.add(scene.set.goals);
  for (const CrowdInfo& crowd : scene.crowds) {
    print.add(crowd.model);
    print.add(crowd.people);
    print.add(crowd.radius);
  }
  for (const MovingObstacle& obstacle : scene.set.obstacles) {
    print.add(obstacle.shape);
    print.add(obstacle.radius);
    for (const MovingObstacle::Key& key : obstacle.keys) {
      print.add(key.time);
      print.add(key.place);
      print.add(key.angle);
    }
  }
  for (const Door& door : scene.set.doors) {
    print.add(door.from);
    print.add(door.to);
  }
  for (const auto* names : {&scene.signals, &scene.states, &scene.places}) {
    for (const std::string& name : *names) print.add(name);
  }
  return print.value();
}

}  // namespace throng::cache
