#include "engine/grids.hpp"

#include <algorithm>
#include <unordered_map>

namespace throng::engine {

std::vector<GridCell> grid_cells(const bake::Baked& scene, const bake::Openings& openings,
                                 const std::vector<Person>& people,
                                 const PressureField& pressures) {
  static_assert(GridCell::side == kernels::cell_size);
  const kernels::GridShape& grid = scene.ground.grid();
  std::unordered_map<int, double> counts;
  for (const Person& person : people) {
    const double x = (person.x - grid.corner.x) / GridCell::side;
    const double y = (person.y - grid.corner.y) / GridCell::side;
    const int sees = openings.seen_from(x, y);
    for (int corner = 0; corner < 4; ++corner) {
      const int column = static_cast<int>(x) + corner % 2;
      const int row = static_cast<int>(y) + corner / 2;
      if ((sees & 1 << corner) != 0) {
        counts[row * openings.stride + column] +=
            (1 - std::abs(x - column)) * (1 - std::abs(y - row));
      }
    }
  }
  std::vector<std::pair<int, double>> in_order(counts.begin(), counts.end());
  std::sort(in_order.begin(), in_order.end());
  std::vector<GridCell> cells;
  for (const auto& [node, count] : in_order) {
    const int row = node / openings.stride;
    const int column = node % openings.stride;
    const float free_area = openings.free_area[static_cast<std::size_t>(node)];
    const auto pressure = pressures.find({row, column});
    cells.push_back({scene.origin.x + grid.corner.x + column * GridCell::side,
                     scene.origin.y + grid.corner.y + row * GridCell::side, free_area,
                     static_cast<float>(count / (free_area * GridCell::side * GridCell::side)),
                     pressure == pressures.end() ? 0 : static_cast<float>(pressure->second)});
  }
  return cells;
}

}  // namespace throng::engine
