#include "engine/upload_pressure.hpp"

#include <stdexcept>

namespace throng::engine {
namespace {

using kernels::strip_nodes;
using namespace kernels::pressure;

/// Hands out the columns of one grid from one block. Each has a margin of more than two rows at
/// either end, so that every node has neighbours to read, and those have theirs.
class Layout {
 public:
  static constexpr int level_columns = 8;

  Layout(const Uploader& up, int columns, int rows, int column_count)
      : up_(up),
        stride_(bake::Openings::stride_for(columns)),
        nodes_(stride_ * (rows + rows % 2)),
        columns_(column_count),
        block_(up.zeroed_columns(column_count, nodes_ + 2 * margin())) {}

  [[nodiscard]] float* column() {
    if (used_ == columns_) {
      throw std::logic_error("the pressure grid has more columns than were allocated");
    }
    return block_.reals(used_++) + margin();
  }
  [[nodiscard]] float* column(const std::vector<float>& values) {
    float* const memory = column();
    up_.copy_to(memory, values);
    return memory;
  }
  [[nodiscard]] Faces faces() { return {column(), column(), column(), column()}; }
  [[nodiscard]] Matrix matrix() { return {faces(), column()}; }
  [[nodiscard]] kernels::StripList list() const {
    const int strips = nodes_ / strip_nodes;
    const auto words = [&](int count) { return up_.zeroed<int>(static_cast<std::size_t>(count)); };
    return {words(strips), words(1), words(strips), strips};
  }
  [[nodiscard]] Level level() {
    return {stride_, list(), matrix(), column(), {column(), column()}};
  }

 private:
  [[nodiscard]] int margin() const { return 2 * stride_ + strip_nodes; }

  const Uploader& up_;
  int stride_, nodes_;
  int columns_, used_ = 0;
  kernels::Buffer block_;
};

}  // namespace

Space make_pressure_space(const bake::Pressure& baked, const Uploader& up) {
  const bake::Openings& openings = baked.openings;
  int columns = openings.columns + 1;
  int rows = openings.rows + 1;
  constexpr int crowd_columns = 28;
  Layout grid(up, columns, rows, crowd_columns + Layout::level_columns);
  Space space{};
  space.settings = baked.settings;
  space.openings = {grid.column(openings.free_area), grid.column(openings.east),
                    grid.column(openings.north),     up.copy(openings.cut),
                    up.copy(openings.sight),         openings.side};
  space.occupied = grid.list();
  for (float** column : {&space.load, &space.limit, &space.carried, &space.speed, &space.mean.x,
                         &space.mean.y, &space.velocity.x, &space.velocity.y, &space.room,
                         &space.slack, &space.pressure[inner], &space.pressure[outer]}) {
    *column = grid.column();
  }
  space.mass = grid.faces();
  space.momentum = grid.faces();
  space.matrix = grid.matrix();
  space.progress = up.zeroed<Progress>(1);
  space.level[space.levels++] = grid.level();
  while (baked.settings.solver == Solver::multigrid && std::max(columns, rows) > 2 &&
         space.levels < most_levels) {
    columns = (columns + 1) / 2;
    rows = (rows + 1) / 2;
    space.level[space.levels++] = Layout(up, columns, rows, Layout::level_columns).level();
  }
  return space;
}

}  // namespace throng::engine
