#include "import/raster.hpp"

#include <fmt/format.h>

#include "base/limits.hpp"

namespace throng::imports {
namespace {

/// East, north, west and south.
constexpr std::array<int, 4> step_x{1, 0, -1, 0}, step_y{0, 1, 0, -1};

class Tracer {
 public:
  Tracer(const Raster& raster, const PlanFile& file)
      : raster_(raster),
        file_(file),
        parts_(raster.free.size(), -1),
        is_traced_(raster.free.size()) {}

  /// In rows from the bottom, the first edge of a part that is met lies on its outer ring.
  Polygons run() && {
    for (int y = 0; y < raster_.rows; ++y) {
      for (int x = 0; x < raster_.columns; ++x) {
        if (!is_free(x, y) || is_free(x, y - 1) || is_traced_[index(x, y)]) {
          continue;
        }
        if (parts_[index(x, y)] < 0) {
          fill(x, y);
          polygons_.emplace_back();
        }
        polygons_[static_cast<std::size_t>(parts_[index(x, y)])].rings.push_back(follow(x, y));
      }
    }
    return std::move(polygons_);
  }

 private:
  [[nodiscard]] std::size_t index(int x, int y) const {
    return static_cast<std::size_t>(y) * static_cast<std::size_t>(raster_.columns) +
           static_cast<std::size_t>(x);
  }
  [[nodiscard]] bool is_free(int x, int y) const {
    return x >= 0 && y >= 0 && x < raster_.columns && y < raster_.rows &&
           raster_.free[index(x, y)] != 0;
  }

  void fill(int first_x, int first_y) {
    const auto part = static_cast<int>(polygons_.size());
    parts_[index(first_x, first_y)] = part;
    for (std::vector<std::pair<int, int>> open{{first_x, first_y}}; !open.empty();) {
      const auto [x, y] = open.back();
      open.pop_back();
      for (std::size_t way = 0; way < 4; ++way) {
        if (const int u = x + step_x[way], v = y + step_y[way];
            is_free(u, v) && parts_[index(u, v)] < 0) {
          parts_[index(u, v)] = part;
          open.emplace_back(u, v);
        }
      }
    }
  }

  /// Along the lower edge of a cell and on, with free cells on the left.
  world::Ring follow(int x, int y) {
    world::Ring ring;
    for (std::size_t way = 0; way != 0 || !is_traced_[index(x, y)];) {
      is_traced_[index(x, y)] = is_traced_[index(x, y)] || way == 0;
      const std::size_t right = (way + 3) % 4;
      const int ahead_x = x + step_x[way];
      const int ahead_y = y + step_y[way];
      const bool is_diagonal_free = is_free(ahead_x + step_x[right], ahead_y + step_y[right]);
      if (is_free(ahead_x, ahead_y) && !is_diagonal_free) {
        x = ahead_x;
        y = ahead_y;
        continue;
      }
      // Where two free cells meet at a corner, each gives up a little of it.
      const double reach = is_diagonal_free && !is_free(ahead_x, ahead_y) ? 0.4 : 0.5;
      ring.push_back(raster_.corner +
                     world::Point{x + 0.5 + reach * (step_x[way] + step_x[right]),
                                  y + 0.5 + reach * (step_y[way] + step_y[right])} *
                         raster_.side);
      file_.check_vertices(++vertices_);
      if (is_free(ahead_x, ahead_y)) {
        x = ahead_x + step_x[right];
        y = ahead_y + step_y[right];
        way = right;
      } else {
        way = (way + 1) % 4;
      }
    }
    return ring;
  }

  const Raster& raster_;
  const PlanFile& file_;
  std::vector<int> parts_;
  std::vector<bool> is_traced_;  ///< The cell's lower edge.
  Polygons polygons_;
  std::size_t vertices_ = 0;
};

}  // namespace

Polygons trace(const Raster& raster, const PlanFile& file) {
  constexpr double least_area = 0.5, coarsest_to_smooth = 0.15;
  if (const double side = std::max(raster.columns, raster.rows) * raster.side;
      side > limits::world_side || side < 1) {
    file.where().fail(
        fmt::format("it is {:.6g} m long, and must be from 1 to {} m: check scale in [world]", side,
                    limits::world_side));
  }
  Polygons polygons = Tracer(raster, file).run();
  std::erase_if(polygons,
                [](const world::Polygon& part) { return world::area_of(part) < least_area; });
  polygons = world::united(std::move(polygons));
  return raster.side <= coarsest_to_smooth ? world::simplified(polygons, 0.9 * raster.side)
                                           : polygons;
}

}  // namespace throng::imports
