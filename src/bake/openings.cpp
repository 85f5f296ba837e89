#include "bake/openings.hpp"

#include <array>
#include <cmath>

#include "base/workers.hpp"

namespace throng::bake {
namespace {

using kernels::cell_size;
using kernels::Float2;

constexpr int every_corner = 15;
/// A wall that is nearer than this to a cell's middle may pass through the cell or a corner of it.
constexpr float cutting_distance = 0.7072F * cell_size + 0.05F;

/// Samples are at most a body's least clearance from the far corner of their square. An even number
/// of them has none astride a face.
int side_for(float radius) {
  return 2 * static_cast<int>(std::ceil(0.7072F * cell_size / (0.85F * radius) / 2));
}

/// The point that stands for a node: itself or, if a wall covers it, the nearest ground in its
/// cell.
std::optional<Float2> lookout_of(const world::Ground& ground, Float2 node) {
  constexpr float margin = 0.02F;
  constexpr int steps = 6;
  constexpr float pitch = cell_size / 2 / steps;
  const auto is_clear = [&](Float2 point) {
    return ground.clearance(point, margin) >= margin && ground.contains(point);
  };
  if (is_clear(node)) {
    return node;
  }
  std::optional<Float2> best;
  int least = steps * steps + 1;
  for (int row = -steps; row <= steps; ++row) {
    for (int column = -steps; column <= steps; ++column) {
      const Float2 point =
          node + Float2{static_cast<float>(column), static_cast<float>(row)} * pitch;
      if (column * column + row * row < least && is_clear(point)) {
        least = column * column + row * row;
        best = point;
      }
    }
  }
  return best;
}

/// Fills the `side` x `side` entries of the cell whose south-west corner is at `low`.
void sample_sight(const world::Ground& ground, Float2 low, int side, int* sight) {
  std::array<std::optional<Float2>, 4> lookouts;
  for (std::size_t corner = 0; corner < lookouts.size(); ++corner) {
    lookouts.at(corner) = lookout_of(
        ground, low + Float2{corner % 2 == 1 ? cell_size : 0, corner >= 2 ? cell_size : 0});
  }
  for (int part = 0; part < side * side; ++part) {
    const int row = part / side;
    const Float2 point =
        low + Float2{static_cast<float>(part % side) + 0.5F, static_cast<float>(row) + 0.5F} *
                  (cell_size / static_cast<float>(side));
    // A point that a lookout can see is on walkable ground, as the lookout is.
    for (std::size_t corner = 0; corner < lookouts.size(); ++corner) {
      const std::optional<Float2>& lookout = lookouts.at(corner);
      sight[part] |= lookout && ground.in_sight(*lookout, point) ? 1 << corner : 0;
    }
  }
}

/// Integrals of the bilinear weights over the ground that sees their nodes, in cell areas.
class Weights {
 public:
  Weights(std::size_t nodes, int stride)
      : stride_(stride), node_(nodes), east_(nodes), north_(nodes) {}

  /// Adds `area` at (x, y) within the cell whose south-west node is `first`.
  void add(int first, float x, float y, int sees, float area) {
    for (int corner = 0; corner < 4; ++corner) {
      const int row = corner / 2;
      const int node = first + corner % 2 + row * stride_;
      const Float2 offset{x - static_cast<float>(corner % 2), y - static_cast<float>(row)};
      const Float2 weight{1 - std::abs(offset.x), 1 - std::abs(offset.y)};
      if ((sees & 1 << corner) == 0) {
        continue;
      }
      at(node_, node) += weight.x * weight.y * area;
      if (weight.x > 0.5F) {
        at(east_, node - 1).splatted += weight.y * (0.5F - offset.x) * area;
        at(east_, node).splatted += weight.y * (0.5F + offset.x) * area;
      }
      if (weight.y > 0.5F) {
        at(north_, node - stride_).splatted += weight.x * (0.5F - offset.y) * area;
        at(north_, node).splatted += weight.x * (0.5F + offset.y) * area;
      }
      if (corner % 2 == 0 && (sees & 2 << corner) != 0) {
        at(east_, node).open += weight.y * area;
      }
      if (row == 0 && (sees & 4 << corner) != 0) {
        at(north_, node).open += weight.x * area;
      }
    }
  }

  void store_in(Openings& openings) && {
    const auto ratios = [](const std::vector<Face>& faces) {
      constexpr float widest = 2;
      std::vector<float> values;
      values.reserve(faces.size());
      for (const Face& face : faces) {
        values.push_back(face.splatted > 0 ? std::min(face.open / face.splatted, widest) : 0);
      }
      return values;
    };
    openings.free_area = std::move(node_);
    openings.east = ratios(east_);
    openings.north = ratios(north_);
  }

 private:
  /// A face is open as far as there is ground that sees the nodes on both sides of it.
  struct Face {
    float open = 0, splatted = 0;
  };

  template <class T>
  static T& at(std::vector<T>& values, int node) {
    return values[static_cast<std::size_t>(node)];
  }

  int stride_;
  std::vector<float> node_;
  std::vector<Face> east_, north_;
};

}  // namespace

double Openings::sight_size(const world::Ground& ground, float radius) {
  const double cut_cells =
      2 * cutting_distance * ground.region().perimeter() / (cell_size * cell_size);
  return std::min<double>(cut_cells, ground.grid().cells()) * kernels::square(side_for(radius));
}

Openings::Openings(const world::Ground& ground, float radius)
    : columns(ground.grid().columns),
      rows(ground.grid().rows),
      stride(stride_for(columns + 1)),
      side(side_for(radius)),
      cut(static_cast<std::size_t>(ground.grid().cells()), -1) {
  const auto corner_of = [&](int cell) {
    const int row = cell / columns;
    return ground.grid().corner +
           Float2{static_cast<float>(cell % columns), static_cast<float>(row)} * cell_size;
  };
  const auto first_node = [&](int cell) { return cell / columns * stride + cell % columns; };
  Weights weights(static_cast<std::size_t>(stride) * static_cast<std::size_t>(rows + 1), stride);
  const auto add_cell = [&](int cell, int parts, auto sees) {
    const float size = 1 / static_cast<float>(parts);
    for (int part = 0; part < parts * parts; ++part) {
      const int row = part / parts;
      weights.add(first_node(cell), (static_cast<float>(part % parts) + 0.5F) * size,
                  (static_cast<float>(row) + 0.5F) * size, sees(part), size * size);
    }
  };

  std::vector<int> cut_cells;
  bool inside = false;
  for (int cell = 0; cell < ground.grid().cells(); ++cell) {
    const Float2 middle = corner_of(cell) + Float2{0.5F, 0.5F} * cell_size;
    if (ground.clearance(middle, cutting_distance) < cutting_distance) {
      cut[static_cast<std::size_t>(cell)] = static_cast<int>(cut_cells.size()) * side * side;
      cut_cells.push_back(cell);
      continue;
    }
    if (!cut_cells.empty() && cut_cells.back() == cell - 1) {
      inside = ground.contains(middle);
    }
    if (inside) {
      add_cell(cell, 2, [](int) { return every_corner; });
    }
  }
  sight.resize(cut_cells.size() * static_cast<std::size_t>(side * side));
  const auto sight_of = [&](int cell) {
    return sight.data() + cut[static_cast<std::size_t>(cell)];
  };
  in_parallel(cut_cells.size(), [&](std::size_t k) {
    sample_sight(ground, corner_of(cut_cells[k]), side, sight_of(cut_cells[k]));
  });
  for (const int cell : cut_cells) {
    add_cell(cell, side, [&](int part) { return sight_of(cell)[part]; });
  }
  std::move(weights).store_in(*this);
}

int Openings::seen_from(double x, double y) const {
  const auto part = [&](double cells) {
    return static_cast<int>((cells - std::floor(cells)) * side);
  };
  const int cell = static_cast<int>(y) * columns + static_cast<int>(x);
  const int first = cut.at(static_cast<std::size_t>(cell));
  const int entry = first + part(y) * side + part(x);
  return first < 0 ? every_corner : sight.at(static_cast<std::size_t>(entry));
}

}  // namespace throng::bake
