#include "scene/stroke.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "scene/values.hpp"

namespace throng::scene {
namespace {

Stroke read_stroke(const TomlValue& table, const Ground& ground) {
  table.expect_keys(stroke_keys());
  Stroke stroke;
  table.read("time", ranges::time, stroke.time);
  const TomlValue path = table.require("path", "path = [[x, y], [x, y]]");
  if (path.items().empty() || !is_list_of_places(path)) {
    path.must_be("a list of places, such as [[2, 5], [14, 5]], or [[2, 5]] for a disc");
  }
  for (const TomlValue& place : path.items()) {
    stroke.path.push_back(read_place(place, ground));
  }
  stroke.radius = table.require("radius", "radius = 1, in metres").number(ranges::brush_radius);
  stroke.density = table.require("density", "density = 60 to spray, or density = 0 to erase")
                       .number(ranges::marker_density);
  return stroke;
}

bool misses_the_world(const Stroke& stroke, const Ground& ground) {
  const auto [left, right] = std::ranges::minmax(stroke.path, {}, &world::Point::x);
  const auto [bottom, top] = std::ranges::minmax(stroke.path, {}, &world::Point::y);
  return ground.box_area_within({left.x - stroke.radius, bottom.y - stroke.radius},
                                {right.x + stroke.radius, top.y + stroke.radius}) == 0;
}

}  // namespace

Names stroke_keys() { return {"time", "path", "radius", "density"}; }

double outline_of(const Stroke& stroke) {
  // However short a piece is, it costs a page of the paint.
  constexpr double least = 12;
  double outline = 0;
  for (const auto& [from, to] : stroke.pieces()) {
    outline += std::max(2 * (distance(from, to) + std::numbers::pi * stroke.radius), least);
  }
  return outline;
}

void read_strokes(const TomlValue& top, const Ground& ground, Spec& spec) {
  std::vector<Stroke>& strokes = spec.markers.strokes;
  double outline = 0;
  for (const TomlValue& table : top.tables("stroke", limits::strokes)) {
    const Stroke& stroke = strokes.emplace_back(read_stroke(table, ground));
    if ((outline += outline_of(stroke)) > limits::stroke_outline) {
      table.where().fail(fmt::format(
          "this stroke brings the outlines of all to {:.0f} km, and the limit is {} km: use fewer "
          "points, or paint an image",
          std::ceil(outline / 1e3), limits::stroke_outline / 1e3));
    }
    if (misses_the_world(stroke, ground)) {
      spec.warnings.push_back(
          table.where().say("this stroke lies outside the world: use the scene's own coordinates"));
    } else if (stroke.time >= spec.duration) {
      spec.warnings.push_back(table.where().say(
          fmt::format("this stroke is due at {} s, and the duration is {} s, so it has no effect",
                      stroke.time, spec.duration)));
    }
  }
  std::ranges::stable_sort(strokes, {}, &Stroke::time);
}

}  // namespace throng::scene
