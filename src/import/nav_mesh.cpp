// Menge's navigation mesh: vertices, the edges between polygons, walls, and groups of polygons that
// each lie in a plane.

#include <fmt/format.h>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "import/edges.hpp"
#include "import/mesh.hpp"

namespace throng::imports {
namespace {

using world::Point;

class Words {
 public:
  explicit Words(const PlanFile& file) : file_(file), rest_(trim(file.bytes)) {}

  [[nodiscard]] bool is_done() const { return rest_.empty(); }

  std::string_view word() {
    last_ = rest_.substr(0, rest_.find_first_of(" \t\n"));
    rest_ = rest_.substr(std::min(rest_.find_first_not_of(" \t\n", last_.size()), rest_.size()));
    return last_;
  }
  double number() {
    const auto value = to_number(word());
    if (!value || std::abs(*value) >= limits::coordinate) fail("a number");
    return *value;
  }
  Point point() {
    const double x = number();
    return {x, number()};
  }
  std::size_t below(std::size_t end, const char* what) {
    const double value = to_number(word()).value_or(-1);
    if (value < 0 || value >= static_cast<double>(end) || value != std::floor(value)) {
      fail(fmt::format("{}, less than {}", what, grouped(static_cast<std::int64_t>(end))));
    }
    return static_cast<std::size_t>(value);
  }
  std::size_t count() { return below(limits::vertices, "a count"); }
  void skip(std::size_t numbers) {
    for (; numbers > 0; --numbers) number();
  }

 private:
  [[noreturn]] void fail(const std::string& wanted) const {
    file_.at_byte(static_cast<std::size_t>(last_.data() - file_.bytes.data()))
        .fail(fmt::format("{} where a navigation mesh of Menge's has {}",
                          last_.empty() ? "it ends" : "it has " + quote(last_), wanted));
  }

  const PlanFile& file_;
  std::string_view rest_, last_;
};

/// The union of polygons loses a wall that runs between two of them.
Polygons parted_by(const std::vector<Edge>& walls, const Polygons& ground) {
  constexpr double half_width = 0.01;
  const world::Region region(ground);
  Polygons strips;
  for (const Edge& wall : walls) {
    const Point side = left_of(wall.direction()) * half_width;
    if (region.contains(wall.middle() + side) && region.contains(wall.middle() - side)) {
      strips.push_back(wall.widened(half_width));
    }
  }
  return world::without(ground, world::united(std::move(strips)));
}

}  // namespace

Plan read_nav_mesh(const PlanFile& file) {
  const double scale = file.options.scale.value_or(1);
  Words words(file);
  std::vector<Point> vertices(words.count());
  for (Point& vertex : vertices) vertex = words.point();
  const auto next_vertex = [&] { return vertices[words.below(vertices.size(), "a vertex")]; };
  words.skip(4 * words.count());
  world::Lines walls(words.count());
  for (std::vector<Point>& wall : walls) {
    wall = {next_vertex() * scale, next_vertex() * scale};
    words.skip(2);
  }

  Mesh mesh;
  Polygons polygons;
  while (!words.is_done()) {
    words.word();  // The name of a group.
    for (std::size_t left = words.count(); left > 0; --left) {
      words.skip(2);
      world::Ring ring(words.count());
      std::ranges::generate(ring, next_vertex);
      const Point slope = words.point();
      const double height = words.number();
      words.skip(words.count());
      words.skip(words.count());
      if (world::signed_area(ring) < 0) std::ranges::reverse(ring);
      const auto first = static_cast<int>(mesh.vertices.size());
      for (Point& point : ring) {
        if (const auto corner = static_cast<int>(mesh.vertices.size()); corner >= first + 2) {
          mesh.corners.insert(mesh.corners.end(), {first, corner - 1, corner});
        }
        mesh.vertices.push_back({point.x, point.y, dot(slope, point) + height});
        point = point * scale;
      }
      file.check_vertices(mesh.vertices.size());
      polygons.push_back({{std::move(ring)}});
    }
  }

  PlanOptions options = file.options;
  options.is_z_up = true;
  options.scale = scale;
  Plan plan = plan_of(std::move(mesh), {file.path, {}, options, file.warnings});
  // The polygons are exact, but only Recast can choose among floors that overlap.
  const Polygons ground = world::united(polygons);
  if (!options.heights && !ground.empty() &&
      world::area_of(polygons) < 1.01 * world::area_of(ground)) {
    plan.walkable = parted_by(edges_of(walls), ground);
  }
  return plan;
}

}  // namespace throng::imports
