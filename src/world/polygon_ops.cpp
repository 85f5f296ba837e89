#include "world/polygon_ops.hpp"

#include <iterator>

#include "world/rings.hpp"

namespace throng::world {
namespace {

constexpr double cells_per_metre = 1000;

void to_cells(Point& point) {
  point = {round_steadily(point.x * cells_per_metre), round_steadily(point.y * cells_per_metre)};
}

Polygons in_cells(Polygons polygons) {
  for_each_vertex(polygons, to_cells);
  return polygons;
}

Polygons in_metres(Polygons cells) {
  Shape shape{std::move(cells), {}};
  normalise(shape);
  for_each_vertex(shape.polygons, [](Point& point) {
    point = {point.x / cells_per_metre, point.y / cells_per_metre};
  });
  return std::move(shape.polygons);
}

}  // namespace

Polygons united(Polygons parts) {
  Polygons valid;
  for (Polygon& part : in_cells(std::move(parts))) {
    if (part.rings.empty() || part.rings[0].size() < 3) {
      continue;
    }
    std::erase_if(part.rings, [](const Ring& ring) { return ring.size() < 3; });
    if (geos::find_flaw(part)) {
      std::ranges::move(geos::repair(part), std::back_inserter(valid));
    } else {
      valid.push_back(std::move(part));
    }
  }
  return in_metres(geos::unite(valid));
}

Polygons without(const Polygons& whole, const Polygons& cut) {
  return in_metres(geos::subtract(in_cells(whole), in_cells(cut)));
}

Polygons common(const Polygons& a, const Polygons& b) {
  return in_metres(geos::Region(in_cells(a)).clip(in_cells(b)));
}

Polygons grown(const Polygons& polygons, double metres) {
  return in_metres(geos::offset(in_cells(polygons), metres * cells_per_metre));
}

Polygons thickened(const Lines& lines, double width) {
  Polygons parts;
  for (std::vector<Point> line : lines) {
    std::ranges::for_each(line, to_cells);
    std::ranges::move(geos::thicken(line, width / 2 * cells_per_metre), std::back_inserter(parts));
  }
  return in_metres(geos::unite(parts));
}

Polygons simplified(const Polygons& polygons, double tolerance) {
  return united(in_metres(geos::simplify(in_cells(polygons), tolerance * cells_per_metre)));
}

Polygons without_holes(Polygons polygons) {
  for (Polygon& polygon : polygons) {
    polygon.rings.resize(1);
  }
  return united(std::move(polygons));
}

Polygons rectangle(const Box& box) {
  return {{{{box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}}}}};
}

double signed_area(const Ring& ring) {
  double twice = 0;
  for (std::size_t k = 2; k < ring.size(); ++k) {
    twice += cross(ring[k - 1] - ring[0], ring[k] - ring[0]);
  }
  return twice / 2;
}

double area_of(const Polygon& polygon) {
  double area = 0;
  for (const Ring& ring : polygon.rings) {
    area += std::abs(signed_area(ring)) * (&ring == polygon.rings.data() ? 1 : -1);
  }
  return area;
}

double area_of(const Polygons& polygons) {
  double area = 0;
  for (const Polygon& polygon : polygons) {
    area += area_of(polygon);
  }
  return area;
}

Box box_of(const Lines& lines) {
  Box box{{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
  for (const std::vector<Point>& line : lines) {
    for (const Point point : line) {
      box = {{std::min(box.low.x, point.x), std::min(box.low.y, point.y)},
             {std::max(box.high.x, point.x), std::max(box.high.y, point.y)}};
    }
  }
  return box;
}

Box box_of(const Polygons& polygons) {
  Lines outlines;
  for (const Polygon& polygon : polygons) {
    outlines.push_back(polygon.rings.at(0));
  }
  return box_of(outlines);
}

}  // namespace throng::world
