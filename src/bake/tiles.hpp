#pragma once

#include <optional>
#include <vector>

#include "bake/basics.hpp"
#include "kernels/state/city_tables.hpp"

namespace throng::bake {

/// See `kernels::Tiles`.
struct Tiles {
  int tick = 1;
  std::vector<kernels::Eye> eyes;
  float range = 0;
};

Tiles bake_tiles(const std::optional<scene::Detail>& detail, const std::vector<Camera>& cameras,
                 const Basics& basics);

}  // namespace throng::bake
