// A PNG in which what is bright is walkable.

#include <fmt/format.h>

#include "scene/image.hpp"
#include "scene/import/raster.hpp"

namespace throng::scene {

Plan read_mask(const PlanFile& file) {
  const GreyImage image = read_png(file.bytes, file.path.string());
  Raster raster{image.width,
                image.height,
                {},
                file.scale("a picture does not say how many metres a pixel is",
                           std::max(0.05, 10.0 / std::max(image.width, image.height))),
                {}};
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
  return {trace(raster, file)};
}

}  // namespace throng::scene
