#include "scene/direction.hpp"

#include "scene/crowd.hpp"
#include "scene/names.hpp"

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
  table.expect_keys(keys::guide());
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

Zone read_zone(const TomlValue& table, Ground& ground) {
  table.expect_keys(keys::zone());
  const TomlValue area = table.require("area", R"-(area = "POLYGON ((...))")-");
  const world::Wkt wkt = read_wkt(area, "the zone");
  if (!ground.clip(wkt).points.empty()) {
    area.must_be("polygons");
  }
  return {ground.unclipped(wkt), table.require("cost", "cost = 4 to avoid it, or 0.5 to prefer it")
                                     .number({limits::min_cost, limits::max_cost, ""})};
}

/// Where the gate at point `k` of a guide meets the lane that is `aside` to its left.
Point on_gate(const Guide& guide, std::size_t k, std::size_t piece, double aside) {
  const Point gate = guide.gate(k);
  return guide.line[k] + left_of(gate) * (aside / dot(gate, guide.way(piece)));
}

void check_bends(const TomlValue& table, const Guide& guide, double half_width, Point origin) {
  for (std::size_t k = 0; k + 1 < guide.line.size(); ++k) {
    for (const double aside : {-half_width, half_width}) {
      if (dot(on_gate(guide, k + 1, k, aside) - on_gate(guide, k, k, aside), guide.way(k)) <= 0) {
        table.where().fail(fmt::format(
            "the formation is {:.3g} m wide, and guide {} bends too tightly for that at {}: raise "
            "its rounding, or take fewer columns",
            2 * half_width, quote(guide.name), coordinates(guide.line[k] + origin)));
      }
    }
  }
}

}  // namespace

void read_direction(const TomlValue& top, Ground& ground, Spec& spec) {
  constexpr double longest_in_all = 300'000;
  double length = 0;
  for (const TomlValue& table : top.tables("guide", limits::guides)) {
    length += spec.guides.emplace_back(read_guide(table, ground, spec.guides)).along.back();
    if (length > longest_in_all) {
      table.where().fail(
          fmt::format("the guides are more than {} km long together, which is the limit",
                      longest_in_all / 1000));
    }
  }
  for (const TomlValue& table : top.tables("zone", limits::zones)) {
    spec.zones.push_back(read_zone(table, ground));
  }
}

void read_formation(const TomlValue& table, const Ground& ground, const Spec& spec, Crowd& crowd) {
  table.expect_keys(keys::formation());
  const Guide& guide = spec.guides[static_cast<std::size_t>(crowd.guide.value())];
  Formation& formation = crowd.formation.emplace();
  std::ignore = table.require("columns", "columns = 6");
  table.read("columns", 1, 1000, formation.columns);
  formation.across = std::max(formation.across, 2.5 * crowd.radius);
  table.read("across", {2 * crowd.radius + 0.05, 100, "m"}, formation.across);
  table.read("behind", {2 * crowd.radius + 0.05, 100, "m"}, formation.behind);
  const std::int64_t last_row = std::max<std::int64_t>(crowd.count - 1, 0) / formation.columns;
  formation.depth = static_cast<double>(last_row) * formation.behind;
  if (formation.depth >= guide.along.back()) {
    table.where().fail(fmt::format(
        "the formation is {:.4g} m deep, and guide {} only {:.4g} m long: it starts on the guide",
        formation.depth, quote(guide.name), guide.along.back()));
  }
  const double half_width = 0.5 * (formation.columns - 1) * formation.across;
  check_bends(table, guide, half_width, ground.origin());
  crowd.source = Crowd::Source::file;
  crowd.people_file = table.where().file;
  for (std::size_t slot = 0; slot < static_cast<std::size_t>(crowd.count); ++slot) {
    const double along = formation.start_of(slot);
    const double aside =
        half_width -
        static_cast<double>(slot % static_cast<std::size_t>(formation.columns)) * formation.across;
    const std::size_t k = guide.piece_at(along);
    const double share = (along - guide.along[k]) / (guide.along[k + 1] - guide.along[k]);
    const Point place =
        on_gate(guide, k, k, aside) * (1 - share) + on_gate(guide, k + 1, k, aside) * share;
    if (!ground.locate(place + ground.origin())) {
      ground.fail_outside(table.where(), "a slot of the formation", place + ground.origin());
    }
    crowd.rows.push_back({place, 0, crowd.speed.mean, {}, {}, table.where().line});
  }
}

}  // namespace throng::scene
