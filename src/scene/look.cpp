#include "scene/look.hpp"

namespace throng::scene {

Names look_keys() {
  return {"wall_height",   "building_height", "edge_height",
          "sun_direction", "sun_elevation",   "visibility"};
}

Look read_look(const TomlValue& table) {
  table.expect_keys(look_keys());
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

}  // namespace throng::scene
