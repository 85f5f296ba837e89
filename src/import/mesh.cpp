#include "import/mesh.hpp"

#include <fmt/format.h>
#include <recastnavigation/Recast.h>

#include <memory>

#include "base/limits.hpp"
#include "import/raster.hpp"

namespace throng::imports {
namespace {

/// What people can walk under, step up, and climb. Metres and degrees.
constexpr double headroom = 1.7, highest_step = 0.35;
constexpr float steepest_slope = 46;
constexpr double finest_cell = 0.1, most_cells = 4e6;
constexpr std::size_t most_triangles = 500'000;

using Vertex = std::array<double, 3>;

struct Extent {
  Vertex low, high;

  explicit Extent(const Mesh& mesh)
      : low(mesh.vertices[static_cast<std::size_t>(mesh.corners[0])]), high(low) {
    for (const int corner : mesh.corners) {
      for (std::size_t axis = 0; axis < 3; ++axis) {
        low[axis] = std::min(low[axis], mesh.vertices[static_cast<std::size_t>(corner)][axis]);
        high[axis] = std::max(high[axis], mesh.vertices[static_cast<std::size_t>(corner)][axis]);
      }
    }
  }
  [[nodiscard]] double size(std::size_t axis) const { return high[axis] - low[axis]; }
};

/// The area of all triangles, as seen along each axis.
Vertex shadows_of(const Mesh& mesh) {
  Vertex areas{};
  for (std::size_t first = 0; first + 2 < mesh.corners.size(); first += 3) {
    const auto side = [&](std::size_t k, std::size_t axis) {
      return mesh.vertices[static_cast<std::size_t>(mesh.corners[first + k])][axis % 3] -
             mesh.vertices[static_cast<std::size_t>(mesh.corners[first])][axis % 3];
    };
    for (std::size_t axis = 0; axis < 3; ++axis) {
      areas[axis] +=
          std::abs(side(1, axis + 1) * side(2, axis + 2) - side(1, axis + 2) * side(2, axis + 1)) /
          2;
    }
  }
  return areas;
}

/// To metres with z up, on a grid of 1 mm.
void straighten(Mesh& mesh, const PlanFile& file) {
  if (mesh.corners.empty() || mesh.corners.size() > 3 * most_triangles) {
    file.where().fail(fmt::format("it has {} triangles, and must have from 1 to {}",
                                  grouped(std::ssize(mesh.corners) / 3), grouped(most_triangles)));
  }
  if (std::ranges::any_of(mesh.corners, [&](int corner) {
        return corner < 0 || corner >= std::ssize(mesh.vertices);
      })) {
    file.where().fail("a face names a vertex that is not there");
  }
  for (Vertex& vertex : mesh.vertices) {
    if (!std::ranges::all_of(vertex,
                             [](double value) { return std::abs(value) < limits::coordinate; })) {
      file.where().fail(fmt::format("a vertex is no number, or lies more than {:g} from zero",
                                    limits::coordinate));
    }
    vertex =
        file.options.is_z_up.value_or(false) ? vertex : Vertex{vertex[0], -vertex[2], vertex[1]};
  }
  const Extent extent(mesh);
  if (const Vertex areas = shadows_of(mesh);
      !file.options.is_z_up && extent.size(1) < extent.size(2) && areas[1] > 3 * areas[2]) {
    throw Ambiguity(file.where(), "little of it faces up, if up is y", "up", R"("z")");
  }
  const double side = std::max({extent.size(0), extent.size(1), extent.size(2)});
  const double scale =
      file.options.scale || side < 2 || side > 1000
          ? file.scale(fmt::format("it is {:.4g} units long, which may not be metres", side),
                       side < 2 ? 100 : 0.01)
          : 1;
  if (side * scale > limits::world_side || extent.size(2) * scale > limits::height) {
    file.where().fail(
        fmt::format("it is {:.4g} m long and {:.4g} m high, and the limits are {} and {} m: check "
                    "scale and up in [world]",
                    side * scale, extent.size(2) * scale, limits::world_side, limits::height));
  }
  for (Vertex& vertex : mesh.vertices) {
    std::ranges::transform(vertex, vertex.begin(), [scale](double value) {
      return std::round(value * scale * 1000) / 1000;
    });
  }
}

/// The surfaces that can be stood on, as spans of Recast's in columns of a grid, and the ground
/// among them.
class Surfaces {
 public:
  Surfaces(const Mesh& mesh, const PlanFile& file)
      : file_(file),
        extent_(mesh),
        side_(std::max(
            finest_cell,
            std::ceil(100 * std::sqrt(extent_.size(0) * extent_.size(1) / most_cells)) / 100)),
        rise_(std::max(0.02, (extent_.size(2) + 1) / 8000)),
        columns_(static_cast<int>(extent_.size(0) / side_) + 3),
        rows_(static_cast<int>(extent_.size(1) / side_) + 3),
        corner_{extent_.low[0] - side_, extent_.low[1] - side_} {
    constexpr double most_voxels = 3e7;
    if (shadows_of(mesh)[2] > most_voxels * side_ * side_) {
      file.where().fail(fmt::format(
          "its floors add up to more than {:.0f} m², which is the limit at its size: remove those "
          "that nobody walks on",
          most_voxels * side_ * side_));
    }
    voxelise(mesh);
    choose_ground();
  }

  /// Two cells side by side that are not one surface are parted, by giving up the higher.
  [[nodiscard]] Raster raster() const {
    Raster raster{columns_, rows_, corner_, side_, std::vector<char>(chosen_.size())};
    for (std::size_t cell = 0; cell < chosen_.size(); ++cell) {
      bool is_free = chosen_[cell] >= 0;
      for (int way = 0; is_free && way < 4; ++way) {
        const int other = chosen_[beside(cell, way)];
        is_free = other < 0 || other == neighbour(cell, chosen_[cell], way) ||
                  height_of(other) > height_of(chosen_[cell]);
      }
      raster.free[cell] = is_free ? 1 : 0;
    }
    return raster;
  }

  /// At the middle of every other cell. Heights run on a little beyond the ground, so that its
  /// edges are level.
  [[nodiscard]] Terrain terrain(const Raster& ground) const {
    std::vector<int> spans(chosen_.size(), -1);
    std::vector<std::size_t> open;
    for (std::size_t cell = 0; cell < spans.size(); ++cell) {
      if (ground.free[cell] != 0) {
        spans[cell] = chosen_[cell];
        open.push_back(cell);
      }
    }
    for (std::size_t next = 0; next < open.size(); ++next) {
      for (int way = 0; way < 4; ++way) {
        if (const std::size_t cell = beside(open[next], way);
            cell < spans.size() && spans[cell] < 0) {
          spans[cell] = spans[open[next]];
          open.push_back(cell);
        }
      }
    }
    Terrain terrain{
        {corner_.x + side_ / 2, corner_.y + side_ / 2}, 2 * side_, (columns_ + 1) / 2, {}};
    for (int row = 0; row < rows_; row += 2) {
      for (int column = 0; column < columns_; column += 2) {
        terrain.heights.push_back(static_cast<float>(
            std::round(height_of(std::max(spans[cell_at(column, row)], 0)) * 128) / 128));
      }
    }
    terrain.lowest = std::ranges::min(terrain.heights);
    return terrain;
  }

  /// Whether the point hangs over the ground, as a roof does.
  [[nodiscard]] bool is_overhead(const Vertex& point) const {
    const int span = chosen_[cell_at(static_cast<int>((point[0] - corner_.x) / side_),
                                     static_cast<int>((point[1] - corner_.y) / side_))];
    return span >= 0 && point[2] > height_of(span) + headroom;
  }

 private:
  template <class T>
  using Owned = std::unique_ptr<T, void (*)(T*)>;

  [[nodiscard]] std::size_t cell_at(int column, int row) const {
    return static_cast<std::size_t>(row) * static_cast<std::size_t>(columns_) +
           static_cast<std::size_t>(column);
  }
  [[nodiscard]] std::size_t beside(std::size_t cell, int way) const {
    return cell + static_cast<std::size_t>(rcGetDirOffsetX(way) + rcGetDirOffsetY(way) * columns_);
  }
  [[nodiscard]] double height_of(int span) const {
    return extent_.low[2] + (field_->spans[span].y - 0.5) * rise_ - rise_ / 2;
  }
  /// The span that one steps onto, or -1.
  [[nodiscard]] int neighbour(std::size_t cell, int span, int way) const {
    const int layer = rcGetCon(field_->spans[span], way);
    return layer == RC_NOT_CONNECTED
               ? -1
               : static_cast<int>(field_->cells[beside(cell, way)].index) + layer;
  }

  /// Recast has y up. Its x and z are ours, from the corner, so triangles are mirrored and are
  /// turned back.
  void voxelise(const Mesh& mesh) {
    std::vector<float> vertices;
    for (const auto& [x, y, z] : mesh.vertices) {
      vertices.insert(vertices.end(), {static_cast<float>(x - corner_.x),
                                       static_cast<float>(z - extent_.low[2] + rise_ / 2),
                                       static_cast<float>(y - corner_.y)});
    }
    std::vector<int> corners(mesh.corners.rbegin(), mesh.corners.rend());
    const auto triangles = static_cast<int>(corners.size() / 3);
    const auto count = static_cast<int>(mesh.vertices.size());
    const std::array<float, 3> low{};
    const std::array high{static_cast<float>(columns_ * side_),
                          static_cast<float>(extent_.size(2) + 1),
                          static_cast<float>(rows_ * side_)};
    const auto climb = static_cast<int>(highest_step / rise_);
    const auto height = static_cast<int>(headroom / rise_);
    rcContext context(false);
    const Owned<rcHeightfield> solid(rcAllocHeightfield(), rcFreeHeightField);
    std::vector<unsigned char> areas(corners.size() / 3);
    rcMarkWalkableTriangles(&context, steepest_slope, vertices.data(), count, corners.data(),
                            triangles, areas.data());
    if (!rcCreateHeightfield(&context, *solid, columns_, rows_, low.data(), high.data(),
                             static_cast<float>(side_), static_cast<float>(rise_)) ||
        !rcRasterizeTriangles(&context, vertices.data(), count, corners.data(), areas.data(),
                              triangles, *solid, 1)) {
      throw std::bad_alloc();
    }
    rcFilterLowHangingWalkableObstacles(&context, climb, *solid);
    rcFilterWalkableLowHeightSpans(&context, height, *solid);
    if (!rcBuildCompactHeightfield(&context, height, climb, *solid, *field_)) {
      throw std::bad_alloc();
    }
  }

  struct Spot {
    std::size_t cell;
    int span;
  };

  /// All that can be reached from `first` and is not yet marked, nearest first.
  [[nodiscard]] std::vector<Spot> flood(Spot first, std::vector<bool>& marks) const {
    marks[static_cast<std::size_t>(first.span)] = true;
    std::vector<Spot> part{first};
    for (std::size_t next = 0; next < part.size(); ++next) {
      for (int way = 0; way < 4; ++way) {
        if (const int span = neighbour(part[next].cell, part[next].span, way);
            span >= 0 && !marks[static_cast<std::size_t>(span)]) {
          marks[static_cast<std::size_t>(span)] = true;
          part.push_back({beside(part[next].cell, way), span});
        }
      }
    }
    return part;
  }

  /// Ground that is wholly covered, and cut off from open ground beside it, is inside a solid.
  [[nodiscard]] const std::vector<Spot>& outside_of(
      const std::vector<Spot>& ground, const std::vector<std::vector<Spot>>& parts) const {
    const auto is_open = [&](const Spot& spot) {
      const rcCompactCell& cell = field_->cells[spot.cell];
      return spot.span + 1 == static_cast<int>(cell.index + cell.count);
    };
    const std::vector<Spot>* best = nullptr;
    for (const std::vector<Spot>& part : parts) {
      if (part.size() > (best != nullptr ? best->size() : ground.size() / 10) &&
          std::abs(height_of(part[0].span) - height_of(ground[0].span)) < highest_step &&
          std::ranges::any_of(part, is_open)) {
        best = &part;
      }
    }
    return best == nullptr || std::ranges::any_of(ground, is_open) ? ground : *best;
  }

  /// Of the largest part, the lowest surface in each column.
  void choose_ground() {
    const auto [lowest, highest] =
        file_.options.heights.value_or(std::array{-limits::coordinate, limits::coordinate});
    std::vector<bool> marks(static_cast<std::size_t>(field_->spanCount));
    for (int span = 0; span < field_->spanCount; ++span) {
      marks[static_cast<std::size_t>(span)] =
          height_of(span) < lowest - rise_ || height_of(span) > highest + rise_;
    }
    chosen_.assign(cell_at(0, rows_), -1);
    std::vector<std::vector<Spot>> parts;
    for (std::size_t cell = 0; cell < chosen_.size(); ++cell) {
      for (unsigned layer = 0; layer < field_->cells[cell].count; ++layer) {
        if (const auto span = static_cast<int>(field_->cells[cell].index + layer);
            !marks[static_cast<std::size_t>(span)]) {
          parts.push_back(flood({cell, span}, marks));
        }
      }
    }
    const auto size_of = [&](const std::vector<Spot>& part) {
      return static_cast<double>(part.size()) * side_ * side_;
    };
    const double largest =
        parts.empty() ? 0 : size_of(*std::ranges::max_element(parts, {}, size_of));
    if (largest < 0.02 * extent_.size(0) * extent_.size(1) || largest < 2) {
      throw Ambiguity(file_.where(), "it has next to no ground that faces up, within its heights",
                      "up", file_.options.is_z_up.value_or(false) ? R"("y")" : R"("z")");
    }
    // A flat roof is a little larger than the floor under it.
    const auto level_of = [&](const std::vector<Spot>& part) {
      return size_of(part) > 0.6 * largest ? height_of(part[0].span) : INFINITY;
    };
    for (const Spot& spot : outside_of(*std::ranges::min_element(parts, {}, level_of), parts)) {
      chosen_[spot.cell] =
          chosen_[spot.cell] < 0 ? spot.span : std::min(chosen_[spot.cell], spot.span);
    }
    warn_of_overlap(parts);
    warn_of_islands(parts);
  }

  [[nodiscard]] world::Point place_of(const Spot& spot) const {
    const auto columns = static_cast<std::size_t>(columns_);
    const std::size_t row = spot.cell / columns;
    return corner_ +
           world::Point{static_cast<double>(spot.cell % columns), static_cast<double>(row)} * side_;
  }

  /// Of the largest part that lies beside the ground, and that no ramp or step joins to it.
  void warn_of_islands(const std::vector<std::vector<Spot>>& parts) const {
    // Of the ground's area. The tops of tables and of walls are islands too, but smaller ones.
    constexpr double large_share = 0.15;
    std::vector<Spot> largest;
    for (std::vector<Spot> part : parts) {
      std::erase_if(part, [&](const Spot& spot) { return chosen_[spot.cell] >= 0; });
      if (part.size() > largest.size()) largest = std::move(part);
    }
    const double area = static_cast<double>(largest.size()) * side_ * side_;
    const double ground =
        static_cast<double>(std::ranges::count_if(chosen_, [](int span) { return span >= 0; })) *
        side_ * side_;
    if (area > large_share * ground) {
      const auto [low, high] =
          std::ranges::minmax(largest, {}, [&](const Spot& spot) { return height_of(spot.span); });
      const world::Point place = place_of(largest[largest.size() / 2]);
      file_.warnings.push_back(file_.where().say(fmt::format(
          "left out: a surface of {:.0f} m² at ({:.1f}, {:.1f}), to which no way leads from the "
          "{:.0f} m² of "
          "ground; to look only at its height, set heights = [{:.1f}, {:.1f}] in [world]",
          area, place.x, place.y, ground, height_of(low.span) - 0.1, height_of(high.span) + 0.1)));
    }
  }

  void warn_of_overlap(const std::vector<std::vector<Spot>>& parts) const {
    double area = 0;
    Spot example{};
    for (const std::vector<Spot>& part : parts) {
      for (const Spot& spot : part) {
        if (chosen_[spot.cell] >= 0 && chosen_[spot.cell] != spot.span) {
          area += side_ * side_;
          example = spot;
        }
      }
    }
    if (area >= 1) {
      const world::Point place = place_of(example);
      file_.warnings.push_back(file_.where().say(fmt::format(
          "floors overlap on {:.0f} m², such as at ({:.1f}, {:.1f}), where people walk at a height "
          "of {:.1f} m and not {:.1f}: to choose, set heights = [low, high] in [world]",
          area, place.x, place.y, height_of(chosen_[example.cell]), height_of(example.span))));
    }
  }

  const PlanFile& file_;
  Extent extent_;
  double side_, rise_;
  int columns_, rows_;
  world::Point corner_;
  Owned<rcCompactHeightfield> field_{rcAllocCompactHeightfield(), rcFreeCompactHeightfield};
  std::vector<int> chosen_;  ///< By cell: the span that is ground, or -1.
};

}  // namespace

Plan plan_of(Mesh mesh, const PlanFile& file) {
  straighten(mesh, file);
  const Surfaces surfaces(mesh, file);
  const Raster ground = surfaces.raster();
  Plan plan{trace(ground, file)};
  plan.scenery.terrain = surfaces.terrain(ground);
  for (std::size_t first = 0; first + 2 < mesh.corners.size(); first += 3) {
    std::array<Vertex, 3> triangle{};
    Vertex middle{0, 0, INFINITY};
    for (std::size_t k = 0; k < 3; ++k) {
      triangle[k] = mesh.vertices[static_cast<std::size_t>(mesh.corners[first + k])];
      middle = {middle[0] + triangle[k][0] / 3, middle[1] + triangle[k][1] / 3,
                std::min(middle[2], triangle[k][2])};
    }
    if (!surfaces.is_overhead(middle)) {
      plan.scenery.corners.insert(plan.scenery.corners.end(), triangle.begin(), triangle.end());
    }
  }
  return plan;
}

}  // namespace throng::imports
