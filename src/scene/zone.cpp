#include "scene/zone.hpp"

#include "scene/values.hpp"

namespace throng::scene {
namespace {

Zone read_zone(const TomlValue& table, Ground& ground) {
  table.expect_keys(zone_keys());
  const TomlValue area = table.require("area", R"-(area = "POLYGON ((...))")-");
  const world::Wkt wkt = read_wkt(area, "the zone");
  if (!ground.clip(wkt).points.empty()) {
    area.must_be("polygons");
  }
  return {ground.unclipped(wkt), table.require("cost", "cost = 4 to avoid it, or 0.5 to prefer it")
                                     .number({limits::min_cost, limits::max_cost, ""})};
}

}  // namespace

Names zone_keys() { return {"area", "cost"}; }

std::vector<Zone> read_zones(const TomlValue& top, Ground& ground) {
  std::vector<Zone> zones;
  for (const TomlValue& table : top.tables("zone", limits::zones)) {
    zones.push_back(read_zone(table, ground));
  }
  return zones;
}

}  // namespace throng::scene
