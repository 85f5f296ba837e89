// The grid maps of the Moving AI benchmarks.

#include <fmt/format.h>

#include <sstream>

#include "base/text.hpp"
#include "import/raster.hpp"

namespace throng::imports {

Plan read_grid_map(const PlanFile& file) {
  constexpr double longest_side = 8192;
  std::istringstream text(file.bytes);
  Raster raster;
  int number = 0;
  std::string line;
  for (; std::getline(text, line) && fold(line) != "map"; ++number) {
    const std::string_view entry = trim(line);
    const std::string_view key = entry.substr(0, entry.find_first_of(" \t"));
    if (key == "height" || key == "width") {
      const double size = to_number(trim(entry.substr(key.size()))).value_or(0);
      if (size < 1 || size > longest_side || size != std::floor(size)) {
        file.where(number + 1)
            .fail(fmt::format("{} must be a whole number from 1 to {}", key, longest_side));
      }
      (key == "height" ? raster.rows : raster.columns) = static_cast<int>(size);
    } else if (key != "type" && !key.empty()) {
      file.where(number + 1)
          .fail(fmt::format(
              "{} is no header line of a Moving AI map: these are type, height, width and map",
              quote(entry)));
    }
  }
  if (raster.rows == 0 || raster.columns == 0) {
    file.where(number + 1).fail("the header lacks height or width");
  }
  const auto columns = static_cast<std::size_t>(raster.columns);
  raster.free.resize(columns * static_cast<std::size_t>(raster.rows));
  for (int row = 0; row < raster.rows; ++row) {
    const Location where = file.where(number + 2 + row);
    const std::string_view cells = std::getline(text, line) ? trim(line) : "";
    if (cells.size() != columns) {
      where.fail(fmt::format("row {} of {} has {} cells, and the width is {}", row + 1, raster.rows,
                             cells.size(), columns));
    }
    if (const std::size_t odd = cells.find_first_not_of(".GS@OTW"); odd != std::string_view::npos) {
      where.fail(
          fmt::format("cell {} is neither ground (. G S) nor an obstacle (@ O T W)", odd + 1));
    }
    for (std::size_t column = 0; column < columns; ++column) {
      raster.free[static_cast<std::size_t>(raster.rows - 1 - row) * columns + column] =
          std::string_view(".GS").find(cells[column]) != std::string_view::npos ? 1 : 0;
    }
  }
  if (std::string more; text >> more) {
    file.where(number + 2 + raster.rows)
        .fail(fmt::format("there are more rows than the height of {}", raster.rows));
  }
  raster.side = file.scale("a map does not say how many metres a cell is", 1);
  Plan plan{trace(raster, file)};
  const Polygons all =
      world::rectangle({{}, world::Point{1.0 * raster.columns, 1.0 * raster.rows} * raster.side});
  for (world::Polygon& block : world::without(all, plan.walkable)) {
    plan.buildings.push_back({{std::move(block)}, {}});
  }
  return plan;
}

}  // namespace throng::imports
