#pragma once

// From the grid back to people (Narain et al. 2009, section 3.3).

#include "kernels/pressure/splat.hpp"

namespace throng::kernels::pressure {

/// Pressure carries nobody more than this above their own speed. Metres a second.
inline constexpr float fastest_carry = 1;

/// Someone for whom the flow makes less than `content_pace` of their speed sidesteps towards where
/// it makes more: `lane_pull` times its gain over a cell, and at most `fastest_sidestep` metres a
/// second. With eq. 3 alone, streams that have mixed in a jam never part again.
inline constexpr float content_pace = 0.85F, lane_pull = 3, fastest_sidestep = 0.6F;
/// Slower people judge the flow as if this were their speed. Metres a second.
inline constexpr float slowest_pace = 0.6F;
/// The grid can miss a narrow door. So within this many metres of a wall, fading by twice as many,
/// people who head for it follow their own route alone.
inline constexpr float wall_layer = 0.3F;

/// How much of the push and the flow is left. Those who go along a wall keep most, or they would
/// crush each other in a narrow lane.
template <class Real>
THRONG_HD Real grid_share(Real clearance, Real towards_wall) {
  return 1.0F - clamp(2.0F - clearance * (1 / wall_layer), 0.0F, 1.0F) *
                    clamp(0.3F + 5.0F * towards_wall, 0.0F, 1.0F);
}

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

/// The velocity of eq. 3, in a crowd at `fullness` of its greatest density. What pressure takes
/// from a velocity, it takes in full: otherwise the thin edge of a jam would press on into it.
template <class Real>
THRONG_HD Vec2<Real> blend(Vec2<Real> own, Vec2<Real> push, Vec2<Real> flow, Real fullness) {
  return own + push + (flow - own - push) * fullness;
}

/// `slope` is the gradient of the flow's part along `desired`, and `pace` that part's share of the
/// person's speed.
template <class Real>
THRONG_HD Vec2<Real> sidestep(Vec2<Real> desired, Vec2<Real> slope, Real pace, Real fullness) {
  const Real urge = lane_pull * fullness * clamp(content_pace - pace, 0.0F, 1.0F);
  return left_of(desired) *
         clamp(cross(desired, slope) * urge, -fastest_sidestep, fastest_sidestep);
}

/// `aggregate` follows the flow as far as the crowd is dense. The other models have steered
/// already, and get only the push.
struct Carry {
  static constexpr const char* name = "carry";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    using Real = typename Lanes::Real;
    using Mask = typename Lanes::Mask;
    const Space& space = step.pressure;
    const Mask carried = lanes.load(step.scratch.bulk) > 0.0F;
    if (!any(carried)) {
      return;
    }
    const auto sees = lanes.load(step.scratch.sees);
    const Corners<Lanes> corners(load(lanes, step.scratch.on_grid), sees, space.stride());
    const Real top_speed = lanes.load(step.agents.top_speed);
    const Vec2<Real> own = load(lanes, step.work.move) * (1 / step.dt);
    const Vec2<Real> push{corners.x(space.push(), 0.0F).value, corners.y(space.push(), 0.0F).value};
    Vec2<Real> velocity = own + push;

    const Mask flows = using_model(step, lanes, aggregate_model);
    if (any(flows)) {
      const auto x = corners.x(space.flow(), own.x);
      const auto y = corners.y(space.flow(), own.y);
      const Vec2<Real> flow{x.value, y.value};
      const Real fullness =
          min(corners.weighted(space.load) / max(corners.weighted(space.limit), 1e-6F), 1.0F);
      const Vec2<Real> desired = load(lanes, step.work.desired);
      const Vec2<Real> slope{dot(desired, {x.along, y.across}), dot(desired, {x.across, y.along})};
      const Real share =
          grid_share(lanes.load(step.work.clearance), -dot(desired, load(lanes, step.work.normal)));
      const Vec2<Real> blended = blend(own, push * share, flow, fullness * share);
      const Vec2<Real> aside =
          sidestep(desired, slope, dot(flow, desired) / max(top_speed, slowest_pace), fullness);
      const Mask seeks = sees == every_corner && trait(step, lanes, &Profile::seeks_lanes) == 1;
      velocity = select(flows, select(seeks, blended + aside, blended), velocity);
    }
    store_where(carried && (flows || dot(push, push) > 0.0F), lanes, step.work.move,
                at_most(velocity, max(top_speed + fastest_carry, length(own))) * step.dt);
  }
};

}  // namespace throng::kernels::pressure
