#include "scene/place.hpp"

#include "scene/names.hpp"
#include "scene/values.hpp"

namespace throng::scene {
namespace {

Names place_keys() { return {"name", "area", "capacity", "service", "queue"}; }

Place read_service_place(const TomlValue& table, Ground& ground,
                         const std::vector<Place>& earlier) {
  table.expect_keys(place_keys());
  Place place;
  place.name = read_name(table, "place", earlier);
  place.where = table.where();
  place.area = read_polygons(table.require("area", R"-(area = "POLYGON ((...))")-"),
                             "place " + quote(place.name), ground);
  std::ignore = table.require("capacity", "capacity = 10, in people");
  table.read("capacity", 1, limits::capacity, place.capacity);
  place.service =
      read_spread(table.require("service", "service = [20, 60], in seconds"), ranges::time);
  place.queue = read_path(
      table.require("queue", "queue = [[x, y], [x, y]], from its head to its tail"), ground, true);
  return place;
}

}  // namespace

std::vector<Place> read_places(const TomlValue& top, Ground& ground) {
  std::vector<Place> places;
  for (const TomlValue& table : top.tables("place", limits::places)) {
    places.push_back(read_service_place(table, ground, places));
  }
  return places;
}

}  // namespace throng::scene
