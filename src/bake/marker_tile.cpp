#include "bake/marker_tile.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "bake/common.hpp"
#include "kernels/maths/random.hpp"
#include "kernels/state/marker_tables.hpp"

// Darts are thrown at each cell in turn. One stays if it is far enough from all before it, and what
// is far enough shrinks as they grow in number. So the first n are blue noise, for every n.

namespace throng::bake {
namespace {

using kernels::markers_per_cell;
using kernels::tile_cells;
using kernels::tile_side;

/// Places are whole numbers of these units, which floats hold exactly.
constexpr int per_metre = 4096, cell_units = static_cast<int>(kernels::cell_size * per_metre);
constexpr int tile_units = tile_side * cell_units;
/// The distance that a dart is to keep, in mean spacings. Darts jam at about 0.83.
constexpr double wanted_spacing = 0.74;
/// What is left of that distance after each miss, so that a crowded cell takes its dart too.
constexpr double after_a_miss = 0.995;

struct Dart {
  int x, y;
};

/// The darts so far, filed by squares of the tile.
class Board {
 public:
  void add(Dart dart) { at(squares_, dart.y / side * squares + dart.x / side).push_back(dart); }

  [[nodiscard]] bool is_clear(Dart dart, int range) const {
    const auto square_of = [](int place) { return (place + tile_units) / side; };
    const auto apart = [](int a, int b) {
      return std::int64_t{std::min(std::abs(a - b), tile_units - std::abs(a - b))};
    };
    for (int row = square_of(dart.y - range); row <= square_of(dart.y + range); ++row) {
      for (int column = square_of(dart.x - range); column <= square_of(dart.x + range); ++column) {
        for (const Dart other : at(squares_, row % squares * squares + column % squares)) {
          const std::int64_t x = apart(dart.x, other.x);
          const std::int64_t y = apart(dart.y, other.y);
          if (x * x + y * y < std::int64_t{range} * range) {
            return false;
          }
        }
      }
    }
    return true;
  }

 private:
  static constexpr int squares = 96, side = tile_units / squares;
  std::vector<std::vector<Dart>> squares_{std::size_t{squares} * squares};
};

}  // namespace

MarkerTile throw_darts(std::uint64_t seed) {
  constexpr int darts = tile_cells * markers_per_cell;
  MarkerTile tile{std::vector<float>(darts), std::vector<float>(darts), std::vector<int>(darts)};
  Board board;
  for (int rank = 0; rank < darts; ++rank) {
    // Each cell once in a round, and cells that follow each other far apart.
    const int cell = rank * 27 % tile_cells;
    double range = wanted_spacing * tile_units / std::sqrt(std::max(rank, tile_cells));
    for (int draw = 0;; draw += 2, range *= after_a_miss) {
      const auto within = [&](int number) {
        const int bits = kernels::random_bits(seed, kernels::Purpose::marker, rank, number);
        return kernels::shift_right<1>(bits) % cell_units;
      };
      const Dart offset{within(draw), within(draw + 1)};
      const Dart dart{cell % tile_side * cell_units + offset.x,
                      cell / tile_side * cell_units + offset.y};
      if (board.is_clear(dart, static_cast<int>(range))) {
        board.add(dart);
        const int entry = cell * markers_per_cell + rank / tile_cells;
        at(tile.x, entry) = static_cast<float>(offset.x) / per_metre;
        at(tile.y, entry) = static_cast<float>(offset.y) / per_metre;
        at(tile.rank, entry) = rank;
        break;
      }
    }
  }
  return tile;
}

}  // namespace throng::bake
