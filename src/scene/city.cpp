#include "scene/city.hpp"

#include "import/streets/entrances.hpp"
#include "import/streets/layout.hpp"
#include "import/streets/syntax.hpp"
#include "import/streets/traffic.hpp"
#include "world/rings.hpp"

namespace throng::scene {
namespace {

world::Polygons moved(world::Polygons polygons, world::Point by) {
  world::for_each_vertex(polygons, [by](world::Point& point) { point = point + by; });
  return polygons;
}

imports::MappedWays moved(imports::MappedWays ways, world::Point by) {
  const auto move = [by](world::Point& point) { point = point + by; };
  for (imports::MappedWays::Footway& footway : ways.footways)
    std::ranges::for_each(footway.line, move);
  for (imports::MappedWays::Road& road : ways.roads) std::ranges::for_each(road.line, move);
  for (imports::MappedWays::Crossing& crossing : ways.crossings) move(crossing.place);
  std::ranges::for_each(ways.signals, move);
  world::for_each_vertex(ways.areas, move);
  return ways;
}

void read_attraction(const TomlValue& field, imports::Streets& streets) {
  using Line = imports::Streets::Line;
  const std::size_t choice = field.choice({"connectivity", "control", "depth", "integration"});
  const auto measure =
      std::array{&Line::connectivity, &Line::control, &Line::depth, &Line::integration}.at(choice);
  weigh_links(measure, measure == &Line::depth, streets);
}

void read_traffic(const TomlValue& table, const imports::Town& town, Spec& spec) {
  imports::Streets& streets = *spec.streets;
  int cars = 0;
  table.read("cars", 0, limits::movers, cars);
  if (cars > 0) {
    std::ignore = table.require(
        "signals", "signals = 60, the seconds of their cycle, since cars keep to them");
  }
  const bool has_mapped_signals =
      std::ranges::any_of(streets.crossings, [&](const imports::Streets::Crossing& crossing) {
        return town.has_signals(crossing.from, crossing.to);
      });
  constexpr double usual_cycle = 60;
  double cycle = has_mapped_signals ? usual_cycle : 0;
  table.read("signals", {20, 600, "s"}, cycle);
  if (cycle > 0) {
    time_signals(cycle, streets);
  }
  if (cars > 0) {
    spec.movers = make_cars(town, streets, cars);
  }
  if (has_mapped_signals) {
    keep_mapped_signals(town, spec.movers, streets);
  }
  if (std::ssize(spec.movers) < cars) {
    spec.warnings.push_back(table.find("cars")->where().say(fmt::format(
        "the straight roads have room for only {} of the {} cars", spec.movers.size(), cars)));
  }
}

}  // namespace

Names city_keys() {
  return {"pavement", "crossing", "merge", "mapped", "attraction", "signals", "cars"};
}

void read_city(const TomlValue& table, imports::Plan& plan, Ground& ground, Spec& spec) {
  table.expect_keys(city_keys());
  imports::CitySettings settings;
  table.read("pavement", {1, 20, "m"}, settings.pavement);
  table.read("crossing", {1, 20, "m"}, settings.crossing);
  table.read("merge", {0, 10, "m"}, settings.merge);
  bool is_mapped = spec.may_follow_ways;
  table.read("mapped", is_mapped);
  spec.follows_ways = is_mapped && !table.find("mapped") && !plan.ways.empty();

  const world::Point origin = ground.origin();
  const world::Polygons open = world::united(ground.walkable().polygons);
  const world::Polygons solid = world::without(
      plan.buildings.empty() ? world::without_holes(open) : world::rectangle(world::box_of(open)),
      open);
  if (solid.empty() || !plan.scenery.corners.empty()) {
    table.where().fail(
        "the world has no buildings to lay pavements round: give [world] a file with footprints, "
        "or holes in walkable, or remove [city]");
  }
  const imports::Town town(
      open, solid, is_mapped ? moved(std::move(plan.ways), origin * -1) : imports::MappedWays{},
      settings);
  imports::Streets& streets = spec.streets.emplace(lay_out(town));
  if (streets.links.empty()) {
    table.where().fail(
        "there is no room for a pavement between the buildings: raise scale or margin in [world], "
        "or lower pavement");
  }
  std::vector<world::Point> entrances;
  for (const world::Point entrance : plan.entrances) {
    entrances.push_back(entrance - origin);
  }
  add_entrances(town, entrances, streets);
  measure_syntax(streets);
  if (const auto attraction = table.find("attraction")) {
    read_attraction(*attraction, streets);
  }
  read_traffic(table, town, spec);
  if (plan.buildings.empty()) {
    for (world::Polygon& hole : moved(solid, origin)) {
      plan.buildings.push_back({{std::move(hole)}, {}});
    }
  }
  ground.narrow_to(walkable_of(town, streets));
}

}  // namespace throng::scene
