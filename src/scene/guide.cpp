#include "scene/guide.hpp"

#include "scene/names.hpp"
#include "scene/values.hpp"

namespace throng::scene {
namespace {

using world::Point;

/// Points of a guide that are nearer than this count as one. Metres.
constexpr double least_piece = 0.05;

void extend(Guide& guide, Point point) {
  const double length = guide.line.empty() ? 0 : distance(guide.line.back(), point);
  if (guide.line.empty() || length >= least_piece) {
    guide.along.push_back(guide.line.empty() ? 0 : guide.along.back() + length);
    guide.line.push_back(point);
  }
}

/// A parabola that leaves the line up to `rounding` before the corner. It needs no trigonometry.
void round_corner(Guide& guide, Point before, Point corner, Point after, double rounding) {
  const double cut =
      std::min({rounding, distance(before, corner) / 2, distance(corner, after) / 2});
  const Point in = (before - corner) * (cut / distance(before, corner));
  const Point out = (after - corner) * (cut / distance(corner, after));
  // A piece is longer than a step, since people pass one gate in each.
  const int pieces = std::clamp(
      static_cast<int>(std::min(2 * cut, 8 * distance(in * -1, out) / std::max(cut, 1e-9))), 1, 12);
  for (int k = 0; k <= pieces; ++k) {
    const double t = static_cast<double>(k) / pieces;
    extend(guide, corner + in * ((1 - t) * (1 - t)) + out * (t * t));
  }
}

void check_on_ground(const Guide& guide, const TomlValue& path, const Ground& ground) {
  constexpr double pace = 0.1, longest = 100'000;
  if (guide.along.back() > longest) {
    path.must_be(fmt::format("at most {} km long", longest / 1000));
  }
  for (std::size_t k = 0; k + 1 < guide.line.size(); ++k) {
    if (k > 0 && dot(guide.way(k - 1), guide.way(k)) < -0.9) {
      path.where().fail(fmt::format("guide {} doubles back at {}: add a point to open the turn",
                                    quote(guide.name),
                                    coordinates(guide.line[k] + ground.origin())));
    }
    for (double done = 0; done < guide.along[k + 1] - guide.along[k]; done += pace) {
      if (const Point place = guide.line[k] + guide.way(k) * done + ground.origin();
          !ground.locate(place)) {
        path.where().fail(fmt::format(
            "guide {} leaves the walkable area at {}: move its points, or lower its rounding",
            quote(guide.name), coordinates(place)));
      }
    }
  }
}

Guide read_guide(const TomlValue& table, const Ground& ground, const std::vector<Guide>& earlier) {
  constexpr const char* example = "a list of at least two places, such as [[2, 5], [14, 5]]";
  table.expect_keys(guide_keys());
  Guide corners;
  const TomlValue path = table.require("path", "path = [[x, y], [x, y]]");
  for (const TomlValue& place : path.items()) {
    if (!place.is(Value::Kind::list)) {
      path.must_be(example);
    }
    extend(corners, read_place(place, ground));
  }
  const std::vector<Point>& points = corners.line;
  if (points.size() < 2) {
    path.must_be(example);
  }
  Guide guide;
  guide.name = read_name(table, "guide", earlier);
  table.read("width", {0, 1000, "m"}, guide.width);
  double rounding = 6;
  table.read("rounding", {0, 1000, "m"}, rounding);
  extend(guide, points.front());
  for (std::size_t k = 1; k + 1 < points.size(); ++k) {
    round_corner(guide, points[k - 1], points[k], points[k + 1], rounding);
  }
  extend(guide, points.back());
  if (guide.line.size() < 2) {
    path.must_be(example);
  }
  check_on_ground(guide, path, ground);
  return guide;
}

}  // namespace

Names guide_keys() { return {"name", "path", "width", "rounding"}; }

std::vector<Guide> read_guides(const TomlValue& top, const Ground& ground) {
  constexpr double longest_in_all = 300'000;
  std::vector<Guide> guides;
  double length = 0;
  for (const TomlValue& table : top.tables("guide", limits::guides)) {
    length += guides.emplace_back(read_guide(table, ground, guides)).along.back();
    if (length > longest_in_all) {
      table.where().fail(
          fmt::format("the guides are more than {} km long together, which is the limit",
                      longest_in_all / 1000));
    }
  }
  return guides;
}

}  // namespace throng::scene
