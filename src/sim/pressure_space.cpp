#include "sim/pressure_space.hpp"

namespace throng::sim {
namespace {

using kernels::strip_nodes;
using namespace kernels::pressure;

/// Allocates for one grid. Its columns have a margin of more than a row at either end, so that
/// every node has four neighbours to read.
class Layout {
 public:
  Layout(const Uploader& up, int columns, int rows)
      : up_(up),
        stride_(bake::Openings::stride_for(columns)),
        nodes_(stride_ * (rows + rows % 2)) {}

  [[nodiscard]] float* column() const { return up_.zeroed<float>(padded_size()) + margin(); }
  [[nodiscard]] float* column(const std::vector<float>& values) const {
    std::vector<float> padded(padded_size());
    std::copy(values.begin(), values.end(), padded.begin() + margin());
    return up_.copy(padded) + margin();
  }
  [[nodiscard]] Faces faces() const { return {column(), column(), column(), column()}; }
  [[nodiscard]] Matrix matrix() const { return {faces(), column()}; }
  [[nodiscard]] kernels::StripList list() const {
    const auto strips = static_cast<std::size_t>(nodes_ / strip_nodes);
    return {up_.zeroed<int>(strips), up_.zeroed<int>(1), up_.zeroed<int>(strips),
            nodes_ / strip_nodes};
  }
  [[nodiscard]] Level level() const {
    return {stride_, list(), matrix(), column(), {column(), column()}};
  }

 private:
  [[nodiscard]] int margin() const { return stride_ + strip_nodes; }
  [[nodiscard]] std::size_t padded_size() const {
    return static_cast<std::size_t>(nodes_) + 2 * static_cast<std::size_t>(margin());
  }

  const Uploader& up_;
  int stride_, nodes_;
};

}  // namespace

Space make_pressure_space(const bake::Pressure& baked, const Uploader& up) {
  const bake::Openings& openings = baked.openings;
  int columns = openings.columns + 1;
  int rows = openings.rows + 1;
  const Layout grid(up, columns, rows);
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
    space.level[space.levels++] = Layout(up, columns, rows).level();
  }
  return space;
}

}  // namespace throng::sim
