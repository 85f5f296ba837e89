#pragma once

#include <cstdint>
#include <vector>

namespace throng::bake {

/// See `kernels::MarkerTile`.
struct MarkerTile {
  std::vector<float> x, y;
  std::vector<int> rank;
};

/// Blue noise that joins up with itself at the tile's edges, by throwing darts.
MarkerTile throw_darts(std::uint64_t seed);

}  // namespace throng::bake
