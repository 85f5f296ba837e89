#include "export/grid_writer.hpp"

#include <fmt/core.h>

#include <iterator>
#include <string>

namespace throng::exports {

void write_grid_header(OutputFile& file) { file.write("time,x,y,free_area,density,pressure\n"); }

void write_grid(OutputFile& file, double time, const std::vector<GridCell>& cells) {
  std::string text;
  for (const GridCell& cell : cells) {
    fmt::format_to(std::back_inserter(text), "{:.10g},{:.3f},{:.3f},{:.3g},{:.4g},{:.5g}\n", time,
                   cell.x, cell.y, cell.free_area, cell.density, cell.pressure);
  }
  file.write(text);
}

}  // namespace throng::exports
