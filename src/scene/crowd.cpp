#include "scene/crowd.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/decode.hpp"
#include "base/files.hpp"
#include "base/limits.hpp"
#include "scene/formation.hpp"
#include "scene/goal.hpp"
#include "scene/models.hpp"
#include "scene/names.hpp"
#include "scene/people.hpp"
#include "scene/personality.hpp"
#include "scene/values.hpp"

namespace throng::scene {
namespace {

Names wander_keys() { return {"trip"}; }

using Kind = Value::Kind;

std::string subject(const Crowd& crowd) { return "crowd " + quote(crowd.name); }

void check_one_way_to_arrive(const Crowd& crowd, const std::vector<Goal>& goals) {
  const Goal& first = goals[static_cast<std::size_t>(crowd.goal[0])];
  for (const int index : crowd.goal) {
    if (const Goal& other = goals[static_cast<std::size_t>(index)]; other.arrive != first.arrive) {
      crowd.goal_where.fail(fmt::format(
          "people stay at one of the goals {} and {}, and leave at the other: give the goals of "
          "one list the same arrive",
          quote(first.name), quote(other.name)));
    }
  }
}

world::Point read_heading(const TomlValue& field) {
  const std::vector<TomlValue> items = field.items();
  if (items.size() != 2) {
    field.must_be("a direction [x, y], such as [1, 0]");
  }
  double x = items[0].number(ranges::direction);
  double y = items[1].number(ranges::direction);
  const double larger = std::max(std::abs(x), std::abs(y));
  if (larger == 0) {
    field.where().fail("heading is [0, 0], which points nowhere: give a direction, such as [1, 0]");
  }
  // Squares of tiny numbers would vanish.
  x /= larger;
  y /= larger;
  const double length = std::sqrt(x * x + y * y);
  return {x / length, y / length};
}

Circling read_circling(const TomlValue& table, const Ground& ground) {
  table.expect_keys(circling_keys());
  Circling circling;
  circling.centre = read_place(table.require("centre", "centre = [x, y]"), ground);
  circling.radius = table.require("radius", "radius = 20, in metres").number(ranges::circle_radius);
  if (ground.distance_from_box(circling.centre) > circling.radius) {
    table.where().fail(
        "this circle lies outside the world: give centre in the scene's own coordinates");
  }
  table.read("laps", 1, limits::laps, circling.laps);
  table.read("clockwise", circling.clockwise);
  return circling;
}

void read_wander(const TomlValue& table, const Spec& spec, Crowd& crowd) {
  const auto wander = table.find("wander");
  crowd.wanders = wander && (wander->is(Kind::table) || wander->flag());
  if (!crowd.wanders) {
    return;
  }
  for (const char* key : {"goal", "heading", "goal_area", "circling"}) {
    table.exclude(key, "wander", "keep one of them");
  }
  crowd.goal_where = wander->where();
  if (!spec.streets) {
    wander->where().fail("there are no streets to wander: add a [city] table, which may be empty");
  }
  if (wander->is(Kind::table)) {
    wander->expect_keys(wander_keys());
    crowd.trip =
        read_spread(wander->require("trip", "trip = [100, 600], in metres"), {0, 1e6, "m"});
  }
}

void read_destination(const TomlValue& table, const Surroundings& scene, Crowd& crowd) {
  table.exclude("goal", "heading", "keep goal to follow a route, or heading to walk straight on");
  table.exclude("via", "heading", "a heading follows no route, so give a goal in its place");
  for (const char* key : {"goal", "heading"}) {
    table.exclude(key, "goal_area", "keep one of them");
  }
  crowd.goal_where = crowd.where;
  read_wander(table, scene.spec, crowd);
  if (const auto guide = table.find("guide")) {
    table.exclude("circling", "guide", "keep one of them");
    crowd.guide = read_reference(*guide, "[[guide]]", scene.spec.guides);
  }
  if (const auto goal = table.find("goal")) {
    crowd.goal_where = goal->where();
    crowd.goal = read_choice(*goal, scene.goals);
    check_one_way_to_arrive(crowd, scene.spec.goals);
  } else if (const auto heading = table.find("heading")) {
    crowd.goal_where = heading->where();
    crowd.heading = read_heading(*heading);
  } else if (const auto area = table.find("goal_area")) {
    crowd.goal_where = area->where();
    world::Shape shape = scene.ground.clip(read_wkt(*area, "the goal_area of " + subject(crowd)));
    if (!shape.points.empty()) {
      area->must_be("polygons: for a point, name a [[goal]]");
    }
    crowd.goal_area = std::move(shape.polygons);
  } else if (!table.find("people") && !crowd.mindset.state && !crowd.has_destination()) {
    crowd.where.fail(subject(crowd) +
                     R"( has nowhere to go: add goal = "NAME" or heading = [1, 0])");
  }
  if (const auto via = table.find("via")) {
    const std::vector<TomlValue> stops = via->items();
    if (std::ssize(stops) > limits::via_stops) {
      via->must_be(fmt::format("a list of at most {} stops", limits::via_stops));
    }
    for (const TomlValue& stop : stops) {
      crowd.via.push_back(read_choice(stop, scene.goals));
    }
  }
  if (const auto circling = table.find("circling")) {
    crowd.circling = read_circling(*circling, scene.ground);
  }
  crowd.arrive = read_arrive(table);
  if (const auto arrive = table.find("arrive"); arrive && !table.find("people") &&
                                                crowd.goal_area.empty() &&
                                                !(crowd.guide && crowd.goal.empty())) {
    arrive->where().fail(
        "a crowd's arrive is only for the goal_x and goal_y of a people file, or for a goal_area "
        "or a guide's end: "
        "move it to the [[goal]]");
  }
}

Speed read_speed(const TomlValue& field) {
  if (field.is(Kind::list)) {
    field.must_be("a number, or a table such as { mean = 1.34, sd = 0.26 }");
  }
  if (!field.is(Kind::table)) {
    return {field.number(ranges::speed), 0};
  }
  field.expect_keys(normal_keys());
  Speed speed;
  field.read("mean", ranges::speed, speed.mean);
  field.read("sd", ranges::speed_sd, speed.sd);
  return speed;
}

void read_traits(const TomlValue& table, Crowd& crowd) {
  if (const auto speed = table.find("speed")) {
    crowd.speed = read_speed(*speed);
  }
  table.read("radius", ranges::radius, crowd.radius);
  if (const auto space = table.find("personal_space")) {
    crowd.personal_space = space->number(ranges::personal_space);
  }
  table.read("pushers", ranges::share, crowd.pushers);
  table.read("groups", crowd.groups);
  if (crowd.groups) {
    table.exclude("people", "groups", "a file says who starts where, so remove groups");
    table.exclude("goal_area", "groups", "a group needs one destination, so name a goal");
  }
  read_model_settings(table, crowd);
}

/// How many k have `k / rate < seconds`. The margin keeps 0.1 a second for 30 s at three people.
std::int64_t due_within(double seconds, double rate) {
  return static_cast<std::int64_t>(std::ceil(std::max(seconds, 0.0) * rate * (1 - 1e-12)));
}

void read_numbers(const TomlValue& table, Spec& spec, Crowd& crowd) {
  const auto rate = table.find("rate");
  if (rate) {
    crowd.source = Crowd::Source::rate;
    crowd.source_where = rate->where();
    crowd.rate = rate->number(ranges::rate);
    crowd.count = due_within(spec.duration - crowd.start, crowd.rate);
  }
  if (!rate || table.find("count")) {
    const TomlValue count =
        table.require("count", R"(count = 100, rate = 2.0 or people = "people.csv")");
    const std::int64_t wanted = count.whole_number(limits::people);
    if (!rate) {
      crowd.source_where = count.where();
      crowd.count = crowd.start < spec.duration ? wanted : 0;
    }
    crowd.count = std::min(crowd.count, wanted);
    if (crowd.count < wanted && crowd.start < spec.duration) {
      spec.warnings.push_back(count.where().say(
          fmt::format("only {} of the {} people of {} are due within the duration of {} s",
                      grouped(crowd.count), grouped(wanted), subject(crowd), spec.duration)));
    }
  }
}

void read_area(const TomlValue& table, const Surroundings& scene, Crowd& crowd) {
  Ground& ground = scene.ground;
  const auto area = table.find("area");
  if (!area) {
    crowd.area = ground.everywhere(crowd.where);
    return;
  }
  if (area->is(Kind::text) && area->text() == "entrances") {
    for (const imports::Streets::Goal& goal :
         scene.spec.streets ? scene.spec.streets->goals : std::vector<imports::Streets::Goal>{}) {
      if (goal.entrance) {
        crowd.area.points.push_back(*goal.entrance);
      }
    }
    if (crowd.area.points.empty()) {
      area->where().fail(
          "there are no entrances: they need a [city] table, and buildings with a wall along a "
          "pavement");
    }
    return;
  }
  crowd.area = ground.clip(read_wkt(*area, subject(crowd)));
  if (crowd.area.points.size() > (crowd.area.polygons.empty() ? 1U : 0U)) {
    area->must_be("polygons or one POINT: list several places in a people file");
  }
}

void check_rows(const TomlValue& table, Spec& spec, const Crowd& crowd) {
  const std::vector<Row>& rows = crowd.rows;
  const auto lost = std::ranges::find_if(rows, [](const Row& r) { return !r.has_destination(); });
  if (lost != rows.end() && !crowd.has_destination() && !crowd.mindset.state) {
    Location{crowd.people_file, lost->line}.fail(
        fmt::format("the person has nowhere to go: give the row a goal, or goal_x and goal_y, or "
                    "give {} a goal or a heading ({}:{})",
                    subject(crowd), crowd.where.file, crowd.where.line));
  }
  if (rows.empty()) {
    spec.warnings.push_back(crowd.source_where.say(
        fmt::format("{} lists nobody below its header", quote(crowd.people_file))));
  }
  const auto is_late = [&](const Row& row) { return crowd.start + row.time >= spec.duration; };
  const auto late = std::ranges::find_if(rows, is_late);
  if (late != rows.end() && crowd.start < spec.duration) {
    spec.warnings.push_back(Location{crowd.people_file, late->line}.say(fmt::format(
        "this person is due at {} s, and the duration is {} s; {} in all will not appear",
        crowd.start + late->time, spec.duration, grouped(std::ranges::count_if(rows, is_late)))));
  }
  const auto arrive = table.find("arrive");
  if (arrive && crowd.goal_area.empty() && !crowd.guide &&
      std::ranges::none_of(rows, [](const Row& row) { return row.target.has_value(); })) {
    spec.warnings.push_back(arrive->where().say(
        "arrive has no effect, since no row gives goal_x and goal_y: set it on the [[goal]]"));
  }
}

void read_rows(const TomlValue& people, const Surroundings& scene, Crowd& crowd) {
  std::vector<std::string>& warnings = scene.spec.warnings;
  crowd.source = Crowd::Source::file;
  crowd.source_where = people.where();
  if (!people.is(Kind::text)) {
    people.must_be("the name of a CSV file, in quotes; a number of people is count");
  }
  const auto path = find_file(people.text(), scene.folder, people.where(), warnings);
  crowd.people_file = path.string();
  const std::string text = decode(read_bytes(path, limits::people_bytes, people.where()),
                                  crowd.people_file, warnings, scene.goals.all());
  crowd.rows = read_people(text, crowd.people_file, scene.ground, scene.goals, warnings);
  crowd.count = std::ssize(crowd.rows);
}

void read_marchers(const TomlValue& table, const TomlValue& formation, const Surroundings& scene,
                   Crowd& crowd) {
  std::ignore = table.require("guide", R"(guide = "NAME", along which the formation marches)");
  for (const char* key : {"people", "rate", "area", "reserve", "via", "groups", "state"}) {
    table.exclude(key, "formation",
                  fmt::format("a formation starts in its slots and keeps them, so remove {}", key));
  }
  if (!table.find("arrive") && crowd.goal_area.empty()) {
    crowd.arrive = Arrive::stay;
  }
  read_numbers(table, scene.spec, crowd);
  read_formation(formation, scene.ground, scene.spec, crowd);
}

void read_reserve(const TomlValue& table, const TomlValue& reserve, Crowd& crowd) {
  for (const char* key : {"count", "rate", "area", "people", "start", "groups", "goal_area"}) {
    table.exclude(key, "reserve",
                  fmt::format("a program says where and when these enter, so remove {}", key));
  }
  crowd.source = Crowd::Source::reserve;
  crowd.source_where = reserve.where();
  crowd.count = reserve.whole_number(limits::reserve);
}

Crowd read_crowd(const TomlValue& table, const Surroundings& scene) {
  table.expect_keys(crowd_keys());
  for (const char* key : {"count", "rate", "area"}) {
    table.exclude(key, "people",
                  fmt::format("the file says who starts where and when, so remove {}", key));
  }
  Spec& spec = scene.spec;
  Crowd crowd;
  crowd.where = table.where();
  const auto name = table.find("name");
  crowd.name = name ? name->label() : fmt::format("crowd {}", spec.crowds.size() + 1);
  crowd.model = read_model(table, scene.model);
  table.read("start", ranges::time, crowd.start);
  if (crowd.start >= spec.duration) {
    spec.warnings.push_back(table.find("start")->where().say(
        fmt::format("{} starts at {} s, and the duration is {} s, so nobody of it will appear",
                    subject(crowd), crowd.start, spec.duration)));
  }
  read_traits(table, crowd);
  crowd.mindset = read_mindset(table, spec.minds);
  read_destination(table, scene, crowd);
  if (const auto formation = table.find("formation")) {
    read_marchers(table, *formation, scene, crowd);
  } else if (const auto reserve = table.find("reserve")) {
    read_reserve(table, *reserve, crowd);
  } else if (const auto people = table.find("people")) {
    read_rows(*people, scene, crowd);
    check_rows(table, spec, crowd);
  } else {
    read_numbers(table, spec, crowd);
    read_area(table, scene, crowd);
  }
  return crowd;
}

}  // namespace

Names crowd_keys() {
  Names names{"name",        "model",          "area",      "count",    "rate",      "people",
              "start",       "goal",           "heading",   "via",      "arrive",    "speed",
              "radius",      "personal_space", "pushers",   "pressure", "goal_area", "circling",
              "personality", "state",          "knowledge", "leaders",  "carriers",  "wander",
              "groups",      "guide",          "formation", "reserve"};
  for (const auto& [table, unused] : model_tables()) {
    names.push_back(table);
  }
  return names;
}

Names circling_keys() { return {"centre", "radius", "laps", "clockwise"}; }

void read_crowds(const std::vector<TomlValue>& tables, const Surroundings& scene) {
  std::vector<Crowd>& crowds = scene.spec.crowds;
  std::int64_t people = 0;
  for (const TomlValue& table : tables) {
    Crowd crowd = read_crowd(table, scene);
    const auto twin = std::ranges::find(crowds, crowd.name, &Crowd::name);
    if (const auto name = table.find("name"); name && twin != crowds.end()) {
      fail_duplicate("crowd", *name, tables[static_cast<std::size_t>(twin - crowds.begin())]);
    }
    people += crowd.count;
    if (people > limits::people) {
      crowd.source_where.fail(fmt::format(
          "crowd {} brings the scene to {} people, and the limit is {}: lower a count, a rate or "
          "the duration",
          quote(crowd.name), grouped(people), grouped(limits::people)));
    }
    crowds.push_back(std::move(crowd));
  }
}

std::string read_model(const TomlValue& table, const std::string& fallback) {
  const Names models = model_names();
  const auto model = table.find("model");
  return model ? models[model->choice(models)] : fallback;
}

}  // namespace throng::scene
