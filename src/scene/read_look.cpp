#include "scene/read_look.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "scene/crowd.hpp"
#include "world/area.hpp"

namespace throng::scene {
namespace {

Look look_of(const TomlValue& table) {
  table.expect_keys(keys::look());
  Look look;
  table.read("wall_height", ranges::height, look.wall_height);
  table.read("building_height", ranges::height, look.building_height);
  table.read("edge_height", ranges::height, look.edge_height);
  table.read("sun_direction", ranges::angle, look.sun_direction);
  table.read("sun_elevation", ranges::sun_elevation, look.sun_elevation);
  if (const auto visibility = table.find("visibility")) {
    look.visibility = visibility->number(ranges::visibility);
  }
  return look;
}

Block read_block(const TomlValue& table, const Ground& ground) {
  table.expect_keys(keys::block());
  const TomlValue area =
      table.require("area", R"-(area = "POLYGON ((...))", round the obstacles)-");
  const world::Wkt wkt = read_wkt(area, "the block");
  if (!wkt.shape().points.empty()) {
    area.must_be("polygons, round the obstacles that are to be drawn this way");
  }
  const Ground checked(wkt, 1);
  if (distance(checked.origin(), ground.origin()) > limits::world_side) {
    area.where().fail(fmt::format(
        "the block is more than {} m from the middle of the world: use the scene's own coordinates",
        limits::world_side));
  }
  Block block{world::area_of(checked.walkable(), checked.origin()), {}, {}, {}};
  if (const auto height = table.find("height")) {
    block.height = height->number(ranges::height);
  }
  if (const auto colour = table.find("colour")) {
    block.colour = read_colour(*colour);
  }
  if (const auto floor = table.find("floor")) {
    block.floor = read_colour(*floor);
  }
  return block;
}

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
  table.expect_keys(keys::camera_keyframe());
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
  table.expect_keys(keys::camera());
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

Colour read_colour(const TomlValue& field) {
  const std::string text = field.is(Value::Kind::text) ? field.text() : "";
  const char* const end = text.data() + text.size();
  unsigned rgb = 0;
  if (text.size() != 7 || text[0] != '#' || std::from_chars(&text[1], end, rgb, 16).ptr != end) {
    field.must_be(R"(red, green and blue in hexadecimal, such as "#b5651d")");
  }
  return {static_cast<std::uint8_t>(rgb >> 16U), static_cast<std::uint8_t>(rgb >> 8U),
          static_cast<std::uint8_t>(rgb)};
}

void read_look(const TomlValue& top, const Ground& ground, Spec& spec) {
  if (const auto look = top.find("look")) {
    spec.look = look_of(*look);
  }
  for (const TomlValue& table : top.tables("block", limits::blocks)) {
    spec.blocks.push_back(read_block(table, ground));
  }
  for (const TomlValue& table : top.tables("camera", limits::cameras)) {
    spec.cameras.push_back(read_camera(table, spec.cameras, ground.origin()));
  }
}

}  // namespace throng::scene
