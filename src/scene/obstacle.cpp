#include "scene/obstacle.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "scene/values.hpp"

namespace throng::scene {
namespace {

Names keyframe_keys() { return {"time", "at", "angle"}; }

template <class Shape, class Visit>
void for_each_vertex(Shape& shape, Visit visit) {
  for (auto& polygon : shape.polygons) {
    for (auto& ring : polygon.rings) {
      std::ranges::for_each(ring, visit);
    }
  }
}

/// How far a shape reaches from its own origin.
double extent_of(const world::Shape& shape) {
  double extent = 0;
  for_each_vertex(shape,
                  [&](world::Point point) { extent = std::max(extent, distance(point, {})); });
  return extent;
}

/// From a shape's own origin to the box round it; 0 for a disc.
double gap_to_origin(const world::Shape& shape) {
  std::optional<world::Point> nearest;
  for_each_vertex(shape, [&](world::Point point) {
    const world::Point known = nearest.value_or(point);
    nearest = {std::clamp(0.0, std::min(known.x, point.x), std::max(known.x, point.x)),
               std::clamp(0.0, std::min(known.y, point.y), std::max(known.y, point.y))};
  });
  return distance(nearest.value_or(world::Point{}), {});
}

world::Shape read_shape(const TomlValue& field, const std::string& subject) {
  const world::Wkt wkt = read_wkt(field, subject);
  if (!wkt.shape().points.empty()) {
    field.must_be("polygons: for a disc, give radius in place of shape");
  }
  std::int64_t vertices = 0;
  double size = 0;
  for_each_vertex(wkt.shape(), [&](world::Point point) {
    ++vertices;
    size = std::max(size, distance(point, wkt.shape().polygons[0].rings[0][0]));
  });
  if (vertices > limits::mover_vertices) {
    field.where().fail(fmt::format("{} has {} vertices, and the limit is {}: simplify it", subject,
                                   grouped(vertices), limits::mover_vertices));
  }
  if (const double extent = extent_of(wkt.shape()); extent > limits::mover_extent) {
    field.where().fail(fmt::format(
        "{} reaches {:.6g} m from (0, 0), and the limit is {} m: draw it round (0, 0), and let its "
        "keyframes place it",
        subject, extent, limits::mover_extent));
  }
  if (size < 3 * limits::min_radius) {
    field.where().fail(subject + " is too small for a polygon: give radius in place of shape");
  }
  const Ground checked(wkt, 1);
  world::Shape shape = checked.walkable();
  for_each_vertex(shape, [origin = checked.origin()](world::Point& point) {
    point = {point.x + origin.x, point.y + origin.y};
  });
  return shape;
}

void check_move(const TomlValue& table, const Mover& mover, const Mover::Key& key) {
  const Mover::Key& last = mover.keys.back();
  check_order_of_keyframes(table, last.time, key.time);
  const double turn = std::abs(key.angle - last.angle);
  if (turn > limits::mover_turn) {
    table.where().fail(fmt::format(
        "obstacle {} turns {} degrees between two keyframes, and the limit is {}: add keyframes",
        quote(mover.name), turn, limits::mover_turn));
  }
  const double swing = turn * std::numbers::pi / 180 * (extent_of(mover.shape) + mover.radius);
  const double speed = (distance(key.place, last.place) + swing) / (key.time - last.time);
  if (speed > limits::mover_speed) {
    table.where().fail(
        fmt::format("obstacle {} moves at {:.4g} m/s from {} s to {} s, and the limit is {} m/s: "
                    "give it longer",
                    quote(mover.name), speed, last.time, key.time, limits::mover_speed));
  }
}

void read_keys(const TomlValue& list, const Ground& ground, Mover& mover) {
  for (const TomlValue& table : list.items()) {
    if (!table.is(Value::Kind::table)) {
      list.must_be(
          "a list of tables, such as [{ time = 0, at = [2, 5] }, { time = 9, at = [14, 5] }]");
    }
    table.expect_keys(keyframe_keys());
    Mover::Key key;
    key.time = table.require("time", "time = 0, in seconds").number(ranges::time);
    key.place = read_place(table.require("at", "at = [x, y]"), ground);
    key.angle = mover.keys.empty() ? 0 : mover.keys.back().angle;
    table.read("angle", ranges::angle, key.angle);
    if (!mover.keys.empty()) {
      check_move(table, mover, key);
    }
    mover.keys.push_back(key);
  }
  if (mover.keys.empty()) {
    list.must_be("a list of at least one keyframe, such as [{ time = 0, at = [2, 5] }]");
  }
}

Mover read_mover(const TomlValue& table, const Ground& ground, std::size_t number) {
  table.expect_keys(obstacle_keys());
  table.exclude("radius", "shape", "keep radius for a disc, or shape for a polygon");
  Mover mover;
  const auto name = table.find("name");
  mover.name = name ? name->label() : fmt::format("obstacle {}", number);
  if (const auto shape = table.find("shape")) {
    mover.shape = read_shape(*shape, "the shape of obstacle " + quote(mover.name));
  } else {
    mover.radius = table.require("radius", R"-(radius = 0.5 or shape = "POLYGON ((...))")-")
                       .number(ranges::mover_radius);
    mover.shape.points.push_back({});
  }
  read_keys(table.require("keyframes", "keyframes = [{ time = 0, at = [x, y] }]"), ground, mover);
  table.read("loop", mover.loop);
  table.read("height", ranges::height, mover.height);
  return mover;
}

}  // namespace

Names obstacle_keys() { return {"name", "radius", "shape", "keyframes", "loop", "height"}; }

std::vector<Mover> read_movers(const std::vector<TomlValue>& tables, const Ground& ground,
                               std::vector<std::string>& warnings) {
  std::vector<Mover> movers;
  std::int64_t pieces = 0;
  for (const TomlValue& table : tables) {
    const Mover& mover = movers.emplace_back(read_mover(table, ground, movers.size() + 1));
    if (const double gap = gap_to_origin(mover.shape); gap > 5) {
      warnings.push_back(
          table.where().say(fmt::format("the shape of obstacle {} lies {:.0f} m from (0, 0), which "
                                        "is the point that its keyframes place",
                                        quote(mover.name), gap)));
    }
    for (std::size_t k = 1; k < mover.keys.size(); ++k) {
      pieces += Mover::pieces(mover.keys[k - 1], mover.keys[k]);
    }
    if (pieces > limits::mover_keys) {
      table.where().fail(fmt::format(
          "obstacle {} brings the scene to {} keyframes, counting one for every {} degrees of "
          "turning, and the limit is {}: use loop = true for what repeats",
          quote(mover.name), grouped(pieces), Mover::piece_degrees, grouped(limits::mover_keys)));
    }
  }
  return movers;
}

}  // namespace throng::scene
