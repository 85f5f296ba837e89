#pragma once

// From people to the grid (Narain et al. 2009, eqs. 1 and 2). Each node gathers from the four cells
// round it, which binning has made two runs of slots, so there are no atomic additions.

#include "kernels/features/pressure/corners.hpp"
#include "kernels/features/pressure/strips.hpp"
#include "kernels/maths/fixed_sum.hpp"
#include "kernels/space/grid.hpp"
#include "kernels/stages/progress.hpp"

namespace throng::kernels::pressure {

/// The bits of `Scratch::sees`.
inline constexpr int south_west = 1, south_east = 2, north_west = 4, north_east = 8,
                     every_corner = 15;

/// Where a cell holds fewer bodies than this, the first of a file can fill it and so bar their own
/// way. Those who have stalled there leave the grid during their tries; see progress.hpp.
inline constexpr float fewest_bodies = 3;

/// Notes what the grid needs of each person, and lists the strips that they touch.
struct Locate {
  static constexpr const char* name = "locate";

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& lanes) const {
    using Real = typename Lanes::Real;
    using Int = typename Lanes::Int;
    const Space& space = step.pressure;
    const GridShape& grid = step.grid.shape;
    const Vec2<Real> position = load(lanes, step.agents.position);
    const Vec2<Real> on_grid = (position - broadcast<Real>(grid.corner)) * (1 / cell_size);
    const Int column = to_int(on_grid.x);
    const Int row = to_int(on_grid.y);
    const Int cell = wrapping_multiply(row, grid.columns) + column;

    Int sees = every_corner;
    const RowSpan cells = span_of(cell);
    if (const Int cut = gather_within(space.openings.cut, cell, cells); any(cut >= 0)) {
      const int side = space.openings.side;
      const Int x = min(to_int((on_grid.x - to_real(column)) * to_real(side)), side - 1);
      const Int y = min(to_int((on_grid.y - to_real(row)) * to_real(side)), side - 1);
      const Int part = max(cut, 0) + wrapping_multiply(y, side) + x;
      sees = select(cut >= 0, gather(space.openings.sight, part), sees);
    }
    // Those who want to stand are obstacles, as are the people of crowds without pressure (4.3).
    // The fallen are stepped over.
    const Vec2<Real> desired = load(lanes, step.work.desired);
    const auto carried = trait(step, lanes, &Profile::carried) == 1 && dot(desired, desired) > 0.0F;
    const Real bulk = select(lanes.load(step.agents.radius) > lying_radius,
                             trait(step, lanes, &Profile::bulk), Real{0.0F});
    if (const auto tries = carried && is_on_trial(lanes.load(step.agents.stalled)); any(tries)) {
      const Real area =
          Corners<Lanes>(on_grid, sees, space.stride()).weighted(space.openings.free_area);
      sees = select(tries && area < bulk * fewest_bodies, Int{0}, sees);
    }
    store(lanes, step.scratch.on_grid, on_grid);
    lanes.store(step.scratch.bulk, select(carried, bulk, -bulk));
    lanes.store(step.scratch.sees, sees);

    const Int node = wrapping_multiply(row, space.stride()) + column;
    const auto first_in_cell =
        lanes.active() && gather_within(step.grid.start, cell, cells) == lanes.index();
    // Lanes mostly share their strips, and the cell of the first lane answers for those.
    const auto own_strips = lanes.index() == first_lane(lanes.index()) ||
                            strip_of(node + 1) != strip_of(first_lane(node));
    for_each_lane(first_in_cell && own_strips, node, node,
                  [&](int corner, int) THRONG_INLINE_LAMBDA {
                    for (int at = corner; at <= corner + space.stride(); at += space.stride()) {
                      enlist(step, space.occupied, at / strip_nodes);
                      if (at % strip_nodes == strip_nodes - 1) {
                        enlist(step, space.occupied, at / strip_nodes + 1);
                      }
                    }
                  });
  }
};

template <class Real>
struct Splatted {
  Vec2<Real> on_grid, move;
  Real bulk, sees;
};

template <class Int, class Real = decltype(to_real(std::declval<Int>()))>
THRONG_HD Splatted<Real> read_person(const Step& step, Int slot, RowSpan run) {
  const Scratch& scratch = step.scratch;
  const float* const columns[]{scratch.on_grid.x, scratch.on_grid.y,
                               step.work.move.x,  step.work.move.y,
                               scratch.bulk,      reinterpret_cast<const float*>(scratch.sees)};
  Real values[6];
  gather_each_within(columns, slot, run, values);
  return {{values[0], values[1]}, {values[2], values[3]}, values[4], values[5]};
}

template <class Lanes>
class HalfFace {
 public:
  using Real = typename Lanes::Real;
  using Sum = FixedSum<Lanes, 22>;

  THRONG_HD void add(Real share, Real velocity, Real scaled_mass) {
    mass_.add(share, scaled_mass);
    momentum_.add(share * velocity, scaled_mass);
  }
  [[nodiscard]] THRONG_HD Real mass() const { return mass_.total(); }
  [[nodiscard]] THRONG_HD Real momentum() const { return momentum_.total(); }

 private:
  Sum mass_, momentum_;
};

/// The bilinear weight of a face reaches from the middle of one node's cell to that of the next.
/// Each of the two nodes sums the part in its own cell, over the people who can see it.
struct Splat {
  static constexpr const char* name = "splat";
  static constexpr int strips_per_task = 32;

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& nodes) const {
    using Real = typename Lanes::Real;
    using Int = typename Lanes::Int;
    using Mask = typename Lanes::Mask;
    using Sum = typename HalfFace<Lanes>::Sum;
    const Space& space = step.pressure;
    const int columns = step.grid.shape.columns;
    const auto place = place_of(nodes, space.stride());
    const Vec2<Real> node{to_real(place.column), to_real(place.row)};
    // Nodes beyond the world read its border, which is empty.
    const Int column = min(max(place.column, 1), columns - 1);
    const RowSpan cells{first_lane(column), last_lane(column)};

    Sum load_sum;
    Sum carried_sum;
    Sum speed_sum;
    Around<HalfFace<Lanes>> halves;
    for (int below = 0; below < 2; ++below) {
      const int* const start = step.grid.start + (place.row - below) * columns;
      const Int end = gather_within(start + 1, column, cells);
      Int slot = gather_within(start - 1, column, cells);
      const RowSpan run{start[cells.low - 1], start[cells.high + 1] - 1};
      for (Mask more = slot < end; any(more); slot = slot + 1, more = slot < end) {
        const Int at = select(more, slot, run.low);
        const Splatted<Real> person = read_person(step, at, run);
        const Vec2<Real> offset = person.on_grid - node;
        const Int corner = select(offset.x < 0.0F, Int{below == 1 ? north_east : south_east},
                                  Int{below == 1 ? north_west : south_west});
        const Mask seen = more && (bits_of(person.sees) & corner) != 0;
        const Real bulk = person.bulk;
        const Vec2<Real> velocity = person.move * (1 / step.dt);
        const Vec2<Real> weight{1.0F - abs(offset.x), 1.0F - abs(offset.y)};
        const Real mass = Sum::scaled(seen && bulk > 0.0F, bulk);

        load_sum.add(weight.x * weight.y, Sum::scaled(seen, abs(bulk)));
        carried_sum.add(weight.x * weight.y, mass);
        speed_sum.add(weight.x * weight.y * length(velocity), mass);
        const Real across = select(weight.x > 0.5F, weight.y, Real{0.0F});
        halves.west.add(across * (0.5F - offset.x), velocity.x, mass);
        halves.east.add(across * (0.5F + offset.x), velocity.x, mass);
        const Real up = select(weight.y > 0.5F, weight.x, Real{0.0F});
        halves.south.add(up * (0.5F - offset.y), velocity.y, mass);
        halves.north.add(up * (0.5F + offset.y), velocity.y, mass);
      }
    }
    nodes.store(space.load, load_sum.total());
    nodes.store(space.carried, carried_sum.total());
    nodes.store(space.speed, speed_sum.total() / max(carried_sum.total(), 1e-6F));
    store(nodes, space.mass,
          {halves.west.mass(), halves.east.mass(), halves.south.mass(), halves.north.mass()});
    store(nodes, space.momentum,
          {halves.west.momentum(), halves.east.momentum(), halves.south.momentum(),
           halves.north.momentum()});
  }
};

}  // namespace throng::kernels::pressure
