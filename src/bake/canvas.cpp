#include "bake/canvas.hpp"

#include <algorithm>
#include <cmath>

#include "bake/common.hpp"
#include "base/limits.hpp"

namespace throng::bake {
namespace {

using kernels::page_side;
using kernels::pixels_per_cell;
using kernels::pixels_per_side;
using kernels::words_per_cell;
using world::Point;

static_assert(limits::marker_density * kernels::tile_area <=
              kernels::markers_per_cell * kernels::tile_cells);

constexpr int page_pixels = page_side * pixels_per_side;
constexpr double pixel_size = kernels::pixel_size, page_size = page_pixels * pixel_size;

int word_of(int column, int row) {
  return (row / pixels_per_side * page_side + column / pixels_per_side) * words_per_cell +
         row % pixels_per_side * pixels_per_side + column % pixels_per_side;
}

int quota_in(const Canvas::Page& page, int column, int row) {
  return page.words ? at(*page.words, word_of(column, row)) : page.quota;
}

/// Gives each pixel of a page the quota `paint(middle, quota)`.
template <class Paint>
void repaint(Canvas::Page& page, Point corner, Paint paint) {
  Canvas::Words words{};
  bool changed = false;
  bool alike = true;
  for (int row = 0; row < page_pixels; ++row) {
    for (int column = 0; column < page_pixels; ++column) {
      const int old = quota_in(page, column, row);
      const int quota = paint(
          Point{corner.x + (column + 0.5) * pixel_size, corner.y + (row + 0.5) * pixel_size}, old);
      const int word = word_of(column, row);
      at(words, word) = quota;
      int& greatest = at(words, word - word % words_per_cell + pixels_per_cell);
      greatest = std::max(greatest, quota);
      changed = changed || quota != old;
      alike = alike && quota == words[0];
    }
  }
  if (changed) {
    page = alike ? Canvas::Page{nullptr, words[0]}
                 : Canvas::Page{std::make_shared<const Canvas::Words>(words), 0};
  }
}

double distance_to_piece(Point point, Point from, Point to) {
  const Point along{to.x - from.x, to.y - from.y};
  const double share = ((point.x - from.x) * along.x + (point.y - from.y) * along.y) /
                       std::max(along.x * along.x + along.y * along.y, 1e-18);
  const double within = std::clamp(share, 0.0, 1.0);
  return distance(point, {from.x + within * along.x, from.y + within * along.y});
}

/// The pixels of an image, along one axis, whose middles lie within `half` of `middle`, or else the
/// one that it lies in. All are counted in pixels of the image.
std::pair<int, int> pixels_under(double middle, double half, int count) {
  const auto index = [count](double value) {
    return static_cast<int>(std::clamp(value, 0.0, count - 1.0));
  };
  return half <= 0.5 ? std::pair{index(middle), index(middle)}
                     : std::pair{index(middle - half + 0.5), index(middle + half - 0.5)};
}

int quota_under(const scene::MarkerImage& image, Point middle, int old) {
  if (middle.x < image.low.x || middle.x > image.high.x || middle.y < image.low.y ||
      middle.y > image.high.y) {
    return old;
  }
  const GreyImage& picture = image.pixels;
  const double across = picture.width / (image.high.x - image.low.x);
  const double down = picture.height / (image.high.y - image.low.y);
  const auto [left, right] =
      pixels_under((middle.x - image.low.x) * across, pixel_size / 2 * across, picture.width);
  const auto [top, bottom] =
      pixels_under((image.high.y - middle.y) * down, pixel_size / 2 * down, picture.height);
  double light = 0;
  double cover = 0;
  for (int row = top; row <= bottom; ++row) {
    for (int column = left; column <= right; ++column) {
      const GreyImage::Pixel pixel = at(picture.pixels, row * picture.width + column);
      light += pixel.grey * pixel.opacity;
      cover += pixel.opacity;
    }
  }
  const double full = 255.0 * (right - left + 1) * (bottom - top + 1);
  return quota_for(image.white * light / (255 * full) +
                   old / kernels::tile_area * (1 - cover / full));
}

}  // namespace

int quota_for(double density) {
  return density < 1 ? 0 : static_cast<int>(std::lround(density * kernels::tile_area));
}

Canvas::Canvas(const kernels::GridShape& grid, double density)
    : corner_{grid.corner.x, grid.corner.y},
      page_columns_((grid.columns + page_side - 1) / page_side),
      page_rows_((grid.rows + page_side - 1) / page_side),
      pages_(static_cast<std::size_t>(page_columns_) * static_cast<std::size_t>(page_rows_),
             {nullptr, quota_for(density)}) {}

template <class Visit>
void Canvas::for_each_page(Point low, Point high, Visit visit) {
  const auto index = [](double offset, int count) {
    return static_cast<int>(std::clamp(offset / page_size, 0.0, count - 1.0));
  };
  for (int row = index(low.y - corner_.y, page_rows_); row <= index(high.y - corner_.y, page_rows_);
       ++row) {
    for (int column = index(low.x - corner_.x, page_columns_);
         column <= index(high.x - corner_.x, page_columns_); ++column) {
      visit(at(pages_, row * page_columns_ + column),
            Point{corner_.x + column * page_size, corner_.y + row * page_size});
    }
  }
}

void Canvas::paint_piece(Point from, Point to, double radius, int quota) {
  constexpr double half_diagonal = 0.71 * page_size;
  const Point low{std::min(from.x, to.x) - radius, std::min(from.y, to.y) - radius};
  const Point high{std::max(from.x, to.x) + radius, std::max(from.y, to.y) + radius};
  for_each_page(low, high, [&](Page& page, Point corner) {
    const double off =
        distance_to_piece({corner.x + page_size / 2, corner.y + page_size / 2}, from, to);
    if (off + half_diagonal < radius) {
      page = {nullptr, quota};
    } else if (off - half_diagonal < radius) {
      repaint(page, corner, [&](Point middle, int old) {
        return distance_to_piece(middle, from, to) <= radius ? quota : old;
      });
    }
  });
}

void Canvas::paint(const scene::Stroke& stroke) {
  for (const auto& [from, to] : stroke.pieces()) {
    paint_piece(from, to, stroke.radius, quota_for(stroke.density));
  }
}

void Canvas::paint(const scene::MarkerImage& image) {
  for_each_page(image.low, image.high, [&](Page& page, Point corner) {
    repaint(page, corner, [&](Point middle, int old) { return quota_under(image, middle, old); });
  });
}

int Canvas::quota_at(int column, int row) const {
  return quota_in(at(pages_, row / page_pixels * page_columns_ + column / page_pixels),
                  column % page_pixels, row % page_pixels);
}

}  // namespace throng::bake
