#include "scene/values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

namespace throng::scene {
namespace {

using Kind = Value::Kind;

}  // namespace

Names normal_keys() { return {"mean", "sd"}; }

Spread read_spread(const TomlValue& field, const Range& range, bool may_be_normal) {
  if (field.is(Kind::table) && may_be_normal) {
    field.expect_keys(normal_keys());
    const double mean = field.require("mean", "mean = NUMBER").number(range);
    const double sd = field.require("sd", "sd = NUMBER").number({0, range.high, range.unit});
    return {std::max(mean - 2.5 * sd, range.low), std::min(mean + 2.5 * sd, range.high), mean, sd};
  }
  const std::vector<TomlValue> items = field.items();
  if (field.is(Kind::table) || (field.is(Kind::list) && items.size() != 2)) {
    field.must_be(may_be_normal ? "a number, a range [low, high], or { mean, sd }"
                                : "a number, or a range [low, high]");
  }
  const Spread spread{items.front().number(range), items.back().number(range)};
  if (spread.low > spread.high) {
    field.must_be("a range with its lower end first");
  }
  return spread;
}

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

bool is_list_of_places(const TomlValue& field) {
  return std::ranges::all_of(field.items(),
                             [](const TomlValue& item) { return item.is(Value::Kind::list); });
}

world::Point read_place(const TomlValue& field, const Ground& ground) {
  const std::vector<TomlValue> items = field.items();
  if (items.size() != 2) {
    field.must_be("a place [x, y], such as [12, 4.5]");
  }
  const world::Point place{items[0].number(ranges::coordinate),
                           items[1].number(ranges::coordinate)};
  const world::Point local = ground.to_local(place);
  if (std::max(std::abs(local.x), std::abs(local.y)) > limits::world_side) {
    field.where().fail(fmt::format(
        "[{}, {}] is more than {} m from the middle of the world: use the scene's own coordinates",
        place.x, place.y, limits::world_side));
  }
  return local;
}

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

world::Wkt read_wkt(const TomlValue& field, std::string subject) {
  if (!field.is(Kind::text)) {
    field.must_be(R"-(WKT in quotes, such as "POLYGON ((0 0, 4 0, 4 3, 0 3, 0 0))")-");
  }
  return {field.text(), field.where(), field.value().last_line, std::move(subject)};
}

world::Shape read_polygons(const TomlValue& field, const std::string& subject, Ground& ground) {
  world::Shape shape = ground.clip(read_wkt(field, subject));
  if (!shape.points.empty()) {
    field.must_be("polygons");
  }
  return shape;
}

void check_order_of_keyframes(const TomlValue& table, double last_time, double time) {
  if (time <= last_time) {
    table.where().fail(fmt::format(
        "this keyframe is at {} s, and the one before it at {} s: put them in order of time", time,
        last_time));
  }
}

}  // namespace throng::scene
