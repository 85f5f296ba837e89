#include "scene/fixtures.hpp"

#include "scene/crowd.hpp"
#include "scene/names.hpp"
#include "scene/personality.hpp"

namespace throng::scene {
namespace {

using Kind = Value::Kind;

std::vector<world::Point> read_path(const TomlValue& field, const Ground& ground, bool may_bend) {
  const std::vector<TomlValue> items = field.items();
  if (items.size() < 2 || (items.size() > 2 && !may_bend) || !items[0].is(Kind::list)) {
    field.must_be(may_bend ? "two places or more, such as [[4, 2], [4, 9]]"
                           : "two places, such as [[4, 2], [4, 3]]");
  }
  std::vector<world::Point> path;
  for (const TomlValue& item : items) {
    path.push_back(read_place(item, ground));
    if (path.size() > 1 && distance(path.back(), path[path.size() - 2]) < 0.01) {
      field.must_be("places that differ");
    }
  }
  return path;
}

world::Shape read_polygons(const TomlValue& field, const std::string& subject, Ground& ground) {
  world::Shape shape = ground.clip(read_wkt(field, subject));
  if (!shape.points.empty()) {
    field.must_be("polygons");
  }
  return shape;
}

/// true, false, or a list of [from, until], of which the last may have no end.
Schedule read_periods(const TomlValue& field) {
  if (field.is(Kind::flag)) {
    return field.flag() ? Schedule{0} : Schedule{};
  }
  Schedule times;
  for (const TomlValue& period : field.items()) {
    const std::vector<TomlValue> ends = period.items();
    if (!period.is(Kind::list) || ends.empty() || ends.size() > 2 || times.size() % 2 == 1) {
      field.must_be(
          "true, or periods in seconds, such as [[10, 40], [90]]: only the last may have no end");
    }
    for (const TomlValue& end : ends) {
      if (const double time = end.number(ranges::time); times.empty() || time > times.back()) {
        times.push_back(time);
      } else {
        end.must_be(fmt::format("later than {} s, which comes before it", times.back()));
      }
    }
  }
  return times;
}

Door read_door(const TomlValue& table, const Ground& ground, const std::vector<Door>& earlier) {
  table.expect_keys(keys::door());
  const TomlValue line =
      table.require("line", "line = [[x, y], [x, y]], from one jamb to the other");
  const std::vector<world::Point> ends = read_path(line, ground, false);
  if (distance(ends[0], ends[1]) > limits::door_width) {
    line.where().fail(fmt::format("the door is {:.4g} m wide, and the limit is {} m",
                                  distance(ends[0], ends[1]), limits::door_width));
  }
  const auto shut = table.find("shut");
  return {read_name(table, "door", earlier), ends[0], ends[1],
          shut ? read_periods(*shut) : Schedule{}, line.where()};
}

/// Without a time, only the caller starts it.
Signal& read_signal(const TomlValue& table, const char* kind, double fright,
                    std::vector<Signal>& all) {
  if (std::ssize(all) == limits::signals) {
    table.where().fail(
        fmt::format("the scene has more than {} alarms, hazards and events, which is the limit",
                    limits::signals));
  }
  Signal signal{read_name(table, kind, all), {}, fright, {}, {}};
  table.read("fright", ranges::share, signal.fright);
  if (const auto time = table.find("time")) {
    signal.on.push_back(time->number(ranges::time));
  }
  if (const auto until = table.find("until")) {
    const double start = table.require("time", "time = 0, in seconds").number(ranges::time);
    signal.on.push_back(until->number({start, limits::max_duration, "s", true}));
  }
  return all.emplace_back(std::move(signal));
}

void read_signals(const TomlValue& top, Ground& ground, std::vector<Signal>& all) {
  const auto read_area = [&](const TomlValue& table, Signal& signal) {
    if (const auto area = table.find("area")) {
      const std::string subject = "the area of " + quote(signal.name);
      read_polygons(*area, subject, ground);
      signal.area = ground.unclipped(read_wkt(*area, subject));
    }
  };
  for (const TomlValue& table : top.tables("alarm", limits::scene_items)) {
    table.expect_keys(keys::alarm());
    read_area(table, read_signal(table, "alarm", 0.5, all));
  }
  for (const TomlValue& table : top.tables("hazard", limits::scene_items)) {
    table.expect_keys(keys::hazard());
    Signal& hazard = read_signal(table, "hazard", 0.8, all);
    const TomlValue at = table.require("at", "at = [x, y]");
    hazard.centre = read_place(at, ground);
    if (const world::Point place{hazard.centre.x + ground.origin().x,
                                 hazard.centre.y + ground.origin().y};
        !ground.locate(place)) {
      ground.fail_outside(at.where(), "hazard " + quote(hazard.name), place);
    }
    hazard.radius = 1;
    table.read("radius", ranges::hazard_radius, hazard.radius);
  }
  for (const TomlValue& table : top.tables("event", limits::scene_items)) {
    table.expect_keys(keys::event());
    read_area(table, read_signal(table, "event", 0, all));
  }
}

Place read_service_place(const TomlValue& table, Ground& ground,
                         const std::vector<Place>& earlier) {
  table.expect_keys(keys::place());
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

Measure read_measure(const TomlValue& table, Ground& ground, const std::vector<Measure>& earlier) {
  table.expect_keys(keys::measure());
  table.exclude("line", "area", "keep one of them");
  Measure measure{read_name(table, "measure", earlier), {}, {}, {}, table.where()};
  if (const auto area = table.find("area")) {
    measure.area = read_polygons(*area, "measure " + quote(measure.name), ground);
  } else {
    const auto ends =
        read_path(table.require("line", R"-(line = [[x, y], [x, y]] or area = "POLYGON ((...))")-"),
                  ground, false);
    measure.from = ends[0];
    measure.to = ends[1];
  }
  return measure;
}

}  // namespace

void read_fixtures(const TomlValue& top, Ground& ground, Spec& spec) {
  MindSpec& minds = spec.minds;
  for (const TomlValue& table : top.tables("door", limits::doors)) {
    minds.doors.push_back(read_door(table, ground, minds.doors));
  }
  read_signals(top, ground, minds.signals);
  for (const TomlValue& table : top.tables("place", limits::places)) {
    minds.places.push_back(read_service_place(table, ground, minds.places));
  }
  for (const TomlValue& table : top.tables("measure", limits::measures)) {
    spec.measures.push_back(read_measure(table, ground, spec.measures));
  }
}

}  // namespace throng::scene
