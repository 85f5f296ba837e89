#include "scene/camera.hpp"

#include <algorithm>
#include <cmath>

#include "scene/values.hpp"

namespace throng::scene {
namespace {

Names camera_keys() { return {"name", "keyframes"}; }

std::array<double, 3> read_point_in_space(const TomlValue& field, world::Point origin) {
  const std::vector<TomlValue> items = field.items();
  if (items.size() != 3) {
    field.must_be("a place and a height [x, y, z], such as [12, 4.5, 1.7]");
  }
  const std::array place{items[0].number(ranges::coordinate), items[1].number(ranges::coordinate),
                         items[2].number(ranges::camera_height)};
  if (std::max(std::abs(place[0] - origin.x), std::abs(place[1] - origin.y)) >
      limits::camera_reach) {
    field.where().fail(fmt::format(
        "[{}, {}] is more than {} m from the middle of the world: use the scene's own coordinates",
        place[0], place[1], limits::camera_reach));
  }
  return place;
}

/// What a keyframe leaves out stays as it was in `last`.
Camera::Key read_camera_key(const TomlValue& table, const Camera::Key* last, world::Point origin) {
  table.expect_keys(camera_keyframe_keys());
  Camera::Key key;
  if (last == nullptr) {
    std::ignore = table.require("at", "at = [x, y, z]");
    std::ignore = table.require("look_at", "look_at = [x, y, z]");
  } else {
    key = *last;
    std::ignore = table.require("time", "time = 10, in seconds");
  }
  table.read("time", ranges::time, key.time);
  table.read("focal_length", ranges::focal_length, key.focal_length);
  for (const auto& [name, place] : {std::pair{"at", &key.at}, {"look_at", &key.look_at}}) {
    if (const auto field = table.find(name)) {
      *place = read_point_in_space(*field, origin);
    }
  }
  if (key.at == key.look_at) {
    table.where().fail("the camera looks at the place where it stands: move at or look_at");
  }
  if (last != nullptr) {
    check_order_of_keyframes(table, last->time, key.time);
  }
  return key;
}

Camera read_camera(const TomlValue& table, const std::vector<Camera>& earlier,
                   world::Point origin) {
  constexpr const char* example = "[{ time = 0, at = [0, -20, 8], look_at = [10, 5, 1] }]";
  table.expect_keys(camera_keys());
  const auto name = table.find("name");
  Camera camera{name ? name->label() : fmt::format("camera {}", earlier.size() + 1), {}};
  if (std::ranges::find(earlier, camera.name, &Camera::name) != earlier.end()) {
    name.value_or(table).where().fail(
        fmt::format("there is already a camera named {}: rename one of them", quote(camera.name)));
  }
  const TomlValue list = table.require("keyframes", std::string("keyframes = ") + example);
  for (const TomlValue& key : list.items()) {
    if (!key.is(Value::Kind::table)) {
      list.must_be(std::string("a list of tables, such as ") + example);
    }
    camera.keys.push_back(
        read_camera_key(key, camera.keys.empty() ? nullptr : &camera.keys.back(), origin));
  }
  if (camera.keys.empty()) {
    list.must_be(std::string("a list of at least one keyframe, such as ") + example);
  }
  return camera;
}

}  // namespace

Names camera_keyframe_keys() { return {"time", "at", "look_at", "focal_length"}; }

std::vector<Camera> read_cameras(const TomlValue& top, const Ground& ground) {
  std::vector<Camera> cameras;
  for (const TomlValue& table : top.tables("camera", limits::cameras)) {
    cameras.push_back(read_camera(table, cameras, ground.origin()));
  }
  return cameras;
}

}  // namespace throng::scene
