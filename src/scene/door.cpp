#include "scene/door.hpp"

#include "scene/names.hpp"
#include "scene/values.hpp"

namespace throng::scene {
namespace {

using Kind = Value::Kind;

Names door_keys() { return {"name", "line", "shut"}; }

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
  table.expect_keys(door_keys());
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

}  // namespace

std::vector<Door> read_doors(const TomlValue& top, const Ground& ground) {
  std::vector<Door> doors;
  for (const TomlValue& table : top.tables("door", limits::doors)) {
    doors.push_back(read_door(table, ground, doors));
  }
  return doors;
}

}  // namespace throng::scene
