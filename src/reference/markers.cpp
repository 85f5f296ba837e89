#include "reference/markers.hpp"

#include "reference/chance.hpp"

namespace throng::reference {
namespace {

int whole(double value) { return static_cast<int>(std::floor(value)); }

}  // namespace

MarkerField::MarkerField(const Setting& setting, const bake::Canvas& paint, int step)
    : grid_(setting.scene.ground.grid()), tile_(setting.scene.markers.value().tile), paint_(paint) {
  const int every = setting.scene.markers->steps_per_deal;
  const std::uint32_t word = draw_word(setting.seed, Stream::deal, 0, every > 0 ? step / every : 0);
  shift_x_ = static_cast<int>(word % 8);
  shift_y_ = static_cast<int>(word / 8 % 8);
}

std::vector<Vec> MarkerField::near(Vec point, double range) const {
  std::vector<Vec> found;
  const Vec from_corner = point - widen(grid_.corner);
  for (int row = whole((from_corner.y - range) / 1.5); row * 1.5 < from_corner.y + range; ++row) {
    for (int column = whole((from_corner.x - range) / 1.5); column * 1.5 < from_corner.x + range;
         ++column) {
      const int cell = (row + shift_y_) % 8 * 8 + (column + shift_x_) % 8;
      for (int k = 0; k < kernels::markers_per_cell; ++k) {
        const int entry = cell * kernels::markers_per_cell + k;
        const float x = item(tile_.x, entry);
        const float y = item(tile_.y, entry);
        // A marker's place is by definition the sum in single precision.
        const Vec marker{grid_.corner.x + 1.5F * static_cast<float>(column) + x,
                         grid_.corner.y + 1.5F * static_cast<float>(row) + y};
        if ((marker - point).norm() < range &&
            item(tile_.rank, entry) <
                paint_.quota_at(6 * column + whole(4.0 * x), 6 * row + whole(4.0 * y))) {
          found.push_back(marker);
        }
      }
    }
  }
  return found;
}

bool MarkerField::is_bare(Vec point, double error, Judge& judge) const {
  const auto bare_at = [&](Vec place) {
    const Vec pixels = 4 * (place - widen(grid_.corner));
    return paint_.quota_at(std::clamp(whole(pixels.x), 0, 6 * (grid_.columns - 1)),
                           std::clamp(whole(pixels.y), 0, 6 * (grid_.rows - 1))) == 0;
  };
  const bool bare = bare_at(point);
  for (const Vec off : {Vec{1, 1}, Vec{1, -1}, Vec{-1, 1}, Vec{-1, -1}}) {
    judge.doubt_if(bare_at(point + error * off) != bare);
  }
  return bare;
}

}  // namespace throng::reference
