#include "scene/markers.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/files.hpp"
#include "scene/crowd.hpp"

namespace throng::scene {
namespace {

bool is_list_of_places(const TomlValue& field) {
  return std::ranges::all_of(field.items(),
                             [](const TomlValue& item) { return item.is(Value::Kind::list); });
}

/// The area of the world's box that lies between two corners.
double shared_area(const Ground& ground, world::Point low, world::Point high) {
  const double width = std::min(high.x, ground.high().x) - std::max(low.x, ground.low().x);
  const double height = std::min(high.y, ground.high().y) - std::max(low.y, ground.low().y);
  return std::max(width, 0.0) * std::max(height, 0.0);
}

void read_corners(const TomlValue& corners, const Ground& ground, MarkerImage& image) {
  const std::vector<TomlValue> items = corners.items();
  if (items.size() != 2 || !is_list_of_places(corners)) {
    corners.must_be("the lower left and the upper right, such as [[0, 0], [40, 25]]");
  }
  image.low = read_place(items[0], ground);
  image.high = read_place(items[1], ground);
  if (image.low.x >= image.high.x || image.low.y >= image.high.y) {
    corners.where().fail(
        "the second of the corners must lie right of the first, and above it: give the lower left, "
        "then the upper right");
  }
  if (shared_area(ground, image.low, image.high) == 0) {
    corners.where().fail(
        "these corners put the image outside the world: use the scene's own coordinates");
  }
}

MarkerImage read_image(const TomlValue& table, const TomlValue& name, const Ground& ground,
                       const std::filesystem::path& folder, Spec& spec) {
  MarkerImage image{{}, {}, ground.low(), ground.high(), spec.markers.density};
  table.read("white", ranges::marker_density, image.white);
  if (const auto corners = table.find("corners")) {
    read_corners(*corners, ground, image);
  }
  if (const double area = shared_area(ground, image.low, image.high); area > limits::image_area) {
    name.where().fail(fmt::format(
        "the image covers {:.3g} km², and the limit is {} km²: lay it on less with corners",
        area / 1e6, limits::image_area / 1e6));
  }
  if (image.white == 0 && !table.find("white")) {
    name.where().fail("density is 0, so the image would leave no markers: add white = 15");
  }
  image.file = find_file(name.text(), folder, name.where(), spec.warnings).string();
  image.pixels = read_png(read_bytes(image.file, limits::image_bytes, name.where()), image.file);
  const double width = image.high.x - image.low.x;
  const double height = image.high.y - image.low.y;
  const double stretch = width * image.pixels.height / (height * image.pixels.width);
  if (!table.find("corners") && std::max(stretch, 1 / stretch) > 1.05) {
    spec.warnings.push_back(name.where().say(
        fmt::format("the image of {} x {} pixels is stretched over the world's {:.6g} x {:.6g} m: "
                    "say where it lies with corners",
                    image.pixels.width, image.pixels.height, width, height)));
  }
  return image;
}

Stroke read_stroke(const TomlValue& table, const Ground& ground) {
  table.expect_keys(keys::stroke());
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
  return shared_area(ground, {left.x - stroke.radius, bottom.y - stroke.radius},
                     {right.x + stroke.radius, top.y + stroke.radius}) == 0;
}

void read_strokes(const std::vector<TomlValue>& tables, const Ground& ground, Spec& spec) {
  std::vector<Stroke>& strokes = spec.markers.strokes;
  double outline = 0;
  for (const TomlValue& table : tables) {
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

}  // namespace

double outline_of(const Stroke& stroke) {
  // However short a piece is, it costs a page of the paint.
  constexpr double least = 12;
  double outline = 0;
  for (const auto& [from, to] : stroke.pieces()) {
    outline += std::max(2 * (distance(from, to) + std::numbers::pi * stroke.radius), least);
  }
  return outline;
}

void read_markers(const TomlValue& top, const Ground& ground, const std::filesystem::path& folder,
                  Spec& spec) {
  read_strokes(top.tables("stroke", limits::strokes), ground, spec);
  const auto table = top.find("markers");
  if (!table) {
    return;
  }
  table->expect_keys(keys::markers());
  table->read("density", ranges::marker_density, spec.markers.density);
  table->read("lifetime", ranges::time, spec.markers.lifetime);
  if (const auto name = table->find("image")) {
    spec.markers.image = read_image(*table, *name, ground, folder, spec);
  }
  for (const char* key : {"corners", "white"}) {
    if (const auto idle = table->find(key); idle && !spec.markers.image) {
      idle->where().fail(fmt::format(R"({} is for an image: add image = "paint.png")", key));
    }
  }
}

}  // namespace throng::scene
