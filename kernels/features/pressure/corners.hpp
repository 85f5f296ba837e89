#pragma once

#include "kernels/features/pressure/strips.hpp"

namespace throng::kernels::pressure {

/// The four nodes round a person: south-west, south-east, north-west and north-east.
template <class Lanes>
class Corners {
 public:
  using Real = typename Lanes::Real;
  using Int = typename Lanes::Int;
  using Mask = typename Lanes::Mask;

  /// A component of a field, and how it changes over a cell along its own axis and across it.
  struct Sample {
    Real value, along, across;
  };

  THRONG_HD Corners(Vec2<Real> on_grid, Int sees, int stride)
      : within_{on_grid.x - floor(on_grid.x), on_grid.y - floor(on_grid.y)},
        node_(wrapping_multiply(to_int(on_grid.y), stride) + to_int(on_grid.x)),
        span_(span_of(node_)),
        sees_(sees),
        stride_(stride) {}

  /// Bilinear over the corners in sight, but not divided by their weight.
  THRONG_HD Real weighted(const float* column) const {
    const float* const columns[]{at(column, 0), at(column, 1), at(column, 2), at(column, 3)};
    Real values[4];
    gather_each_within(columns, node_, span_, values);
    Real sum = 0.0F;
    for (int corner = 0; corner < 4; ++corner) {
      const Real weight = (corner % 2 == 1 ? within_.x : 1.0F - within_.x) *
                          (corner / 2 == 1 ? within_.y : 1.0F - within_.y);
      sum = select(sees(corner), sum + values[corner] * weight, sum);
    }
    return sum;
  }

  THRONG_HD Sample x(const Faces& faces, Real otherwise) const {
    return sample<1>(faces.west, faces.east, within_.x, within_.y, otherwise);
  }
  THRONG_HD Sample y(const Faces& faces, Real otherwise) const {
    return sample<2>(faces.south, faces.north, within_.y, within_.x, otherwise);
  }

 private:
  [[nodiscard]] THRONG_HD Mask sees(int corner) const { return (sees_ & 1 << corner) != 0; }
  THRONG_HD const float* at(const float* column, int corner) const {
    return column + corner % 2 + corner / 2 * stride_;
  }

  /// Bilinear between faces, where all four corners are in sight. Each of the cell's two sides that
  /// run along the axis has the faces of its nearer node, or of the other if a wall hides that one.
  /// `ahead` leads from a corner to the next along the axis.
  template <int ahead>
  THRONG_HD Sample sample(const float* low, const float* high, Real along, Real across,
                          Real otherwise) const {
    constexpr float doubt = 1e-4F;
    Real sum = otherwise * doubt;
    Real weights = doubt;
    Sample found{0.0F, 0.0F, 0.0F};
    for (int side = 0; side < 2; ++side) {
      const int first = side * (3 - ahead);
      const int second = first + ahead;
      const Mask use_second = sees(second) && (along >= 0.5F || !sees(first));
      const float* const columns[]{at(low, first), at(low, second), at(high, first),
                                   at(high, second)};
      Real faces[4];
      gather_each_within(columns, node_, span_, faces);
      const Real before = select(use_second, faces[1], faces[0]);
      const Real rise = select(use_second, faces[3], faces[2]) - before;
      const Real value =
          before + rise * clamp(along + select(use_second, Real{-0.5F}, Real{0.5F}), 0.0F, 1.0F);
      const Real weight = side == 0 ? 1.0F - across : across;
      const Mask seen = sees(first) || sees(second);
      sum = select(seen, sum + value * weight, sum);
      weights = select(seen, weights + weight, weights);
      found.along = found.along + rise * weight;
      found.across = side == 0 ? value : value - found.across;
    }
    found.value = sum / weights;
    return found;
  }

  Vec2<Real> within_;
  Int node_;
  RowSpan span_;
  Int sees_;
  int stride_;
};

}  // namespace throng::kernels::pressure
