#pragma once

#include <vector>

#include "reference/setting.hpp"

namespace throng::reference {

/// The markers of one step of a scene that has any.
class MarkerField {
 public:
  MarkerField(const Setting& setting, const bake::Canvas& paint, int step);

  /// Those within `range` of `point`, on walkable ground or not.
  [[nodiscard]] std::vector<Vec> near(Vec point, double range) const;
  [[nodiscard]] bool is_bare(Vec point, double error, Judge& judge) const;

 private:
  const kernels::GridShape& grid_;
  const bake::MarkerTile& tile_;
  const bake::Canvas& paint_;
  int shift_x_ = 0, shift_y_ = 0;  ///< Of the tile, in cells.
};

}  // namespace throng::reference
