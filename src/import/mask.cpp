// A PNG in which what is bright is walkable.

#include <fmt/format.h>

#include "base/image.hpp"
#include "import/raster.hpp"
#include "import/scale.hpp"

namespace throng::imports {

namespace {

/// Gives `value` to each cell that has a cell of that value within `reach` steps of (`dx`, `dy`).
void spread(Raster& raster, char value, int reach, int dx, int dy) {
  const int length = dx != 0 ? raster.columns : raster.rows;
  for (int line = 0; line < (dx != 0 ? raster.rows : raster.columns); ++line) {
    for (int step = 0, left = 0; step < length; ++step) {
      const int at = dx + dy > 0 ? length - 1 - step : step;
      const int index = dx != 0 ? line * raster.columns + at : at * raster.columns + line;
      char& cell = raster.free[static_cast<std::size_t>(index)];
      left = cell == value ? reach + 1 : left - 1;
      cell = left > 0 ? value : cell;
    }
  }
}

/// A morphological opening: what is dark stays so only where a square wider than `width` fits in
/// it.
void erase_thin_lines(Raster& raster, int width) {
  spread(raster, 1, width, 1, 0);
  spread(raster, 1, width, 0, 1);
  spread(raster, 0, width, -1, 0);
  spread(raster, 0, width, 0, -1);
}

/// By the outlines of its walls. Lettering and specks are too small to count, and the frame is
/// none.
double guess_scale(Raster raster, const PlanFile& file) {
  const double pixels = std::max(raster.columns, raster.rows);
  // Metres a pixel, for a picture whose doors say nothing. A small one is taken to be 10 m long.
  const double usual = std::max(0.05, 10 / pixels);
  raster.side = std::min(usual, 1000 / pixels);
  // Doorways show once the thin lines of their doors are gone, unless the walls go with them.
  Raster opened = raster;
  erase_thin_lines(opened, 1 + static_cast<int>(pixels) / 1200);
  if (3 * std::ranges::count(opened.free, 0) > 2 * std::ranges::count(raster.free, 0)) {
    raster = std::move(opened);
  }
  world::Lines outlines;
  const double tolerance = raster.side * pixels / 600;
  for (const world::Polygon& part : world::simplified(trace(raster, file), tolerance)) {
    for (world::Ring ring : part.rings) {
      for (world::Point& point : ring) point = point * (1 / raster.side);
      ring.push_back(ring.front());
      const world::Box box = world::box_of(world::Lines{ring});
      const bool is_frame =
          ring.size() == 5 && box.width() + box.height() > raster.columns + raster.rows - 1;
      if (!is_frame && std::max(box.width(), box.height()) > 0.1 * pixels)
        outlines.push_back(std::move(ring));
    }
  }
  return guess_pixel_size(std::move(outlines), usual);
}

}  // namespace

Plan read_mask(const PlanFile& file) {
  const GreyImage image = read_png(file.bytes, file.path.string());
  Raster raster{image.width, image.height, {}, 1, {}};
  int brightest = 0;
  for (int row = image.height; row-- > 0;) {
    for (int column = 0; column < image.width; ++column) {
      const GreyImage::Pixel pixel =
          image.pixels[static_cast<std::size_t>(row) * static_cast<std::size_t>(image.width) +
                       static_cast<std::size_t>(column)];
      const int on_white = 255 - (255 - pixel.grey) * pixel.opacity / 255;
      brightest = std::max(brightest, on_white);
      raster.free.push_back(on_white >= file.options.threshold * 255 ? 1 : 0);
    }
  }
  if (brightest < file.options.threshold * 255) {
    throw Ambiguity(file.where(), "no pixel is bright enough to be walked on", "threshold",
                    fmt::format("{:.2f}", 0.9 * brightest / 255));
  }
  if (file.options.thin_lines > 0) erase_thin_lines(raster, file.options.thin_lines);
  raster.side = file.scale("a picture does not say how many metres a pixel is",
                           file.options.scale ? 0 : guess_scale(raster, file));
  return {trace(raster, file)};
}

}  // namespace throng::imports
