#include "scene/signal.hpp"

#include "scene/names.hpp"
#include "scene/values.hpp"

namespace throng::scene {
namespace {

Names alarm_keys() { return {"name", "time", "until", "area", "fright"}; }
Names hazard_keys() { return {"name", "time", "until", "at", "radius", "fright"}; }
Names event_keys() { return {"name", "time", "until", "area"}; }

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

}  // namespace

std::vector<Signal> read_signals(const TomlValue& top, Ground& ground) {
  std::vector<Signal> all;
  const auto read_area = [&](const TomlValue& table, Signal& signal) {
    if (const auto area = table.find("area")) {
      const std::string subject = "the area of " + quote(signal.name);
      read_polygons(*area, subject, ground);
      signal.area = ground.unclipped(read_wkt(*area, subject));
    }
  };
  for (const TomlValue& table : top.tables("alarm", limits::scene_items)) {
    table.expect_keys(alarm_keys());
    read_area(table, read_signal(table, "alarm", 0.5, all));
  }
  for (const TomlValue& table : top.tables("hazard", limits::scene_items)) {
    table.expect_keys(hazard_keys());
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
    table.expect_keys(event_keys());
    read_area(table, read_signal(table, "event", 0, all));
  }
  return all;
}

}  // namespace throng::scene
