#pragma once

// The passes that make a level's correction in a V-cycle. Each is a formula for the value at a node
// in terms of the pass before it, which is either read from a column or worked out again. So
// `black(red(Stored{1}))` is a whole sweep in one launch, and gives the bits of two launches.
//
// The two ways differ only in unlisted strips and beyond the grid's edge. Links to those are zero.

#include "kernels/features/pressure/solving.hpp"

namespace throng::kernels::pressure::multigrid {

/// Sweeps over the correction over-relax a little.
inline constexpr float smoothing_factor = 1.15F;

/// The nodes that lie `east` and `north` of a kernel's own. They may be up to two nodes beyond the
/// edge of their level, in the margin of its columns.
template <class Lanes>
struct LevelNodes {
  Lanes own;
  int depth, stride;
  int east = 0, north = 0;

  [[nodiscard]] THRONG_HD int offset() const { return east + north * stride; }
  [[nodiscard]] THRONG_HD LevelNodes moved(int x, int y) const {
    return {own, depth, stride, east + x, north + y};
  }
};

struct Stored {
  int column;  ///< Of `Level::error`.

  template <class Lanes>
  THRONG_HD typename Lanes::Real operator()(const Space& space, const LevelNodes<Lanes>& at) const {
    return at.own.load(space.level[at.depth].error[column] + at.offset());
  }
};

/// What the coarsest level's correction starts from.
struct Zero {
  static constexpr const char* name = "multigrid_zero";

  template <class Lanes>
  THRONG_HD typename Lanes::Real operator()(const Space& /*space*/,
                                            const LevelNodes<Lanes>& /*at*/) const {
    return 0.0F;
  }
};

/// That of any other level starts from the one above it.
struct Prolonged {
  static constexpr const char* name = "multigrid_prolong";

  template <class Lanes>
  THRONG_HD typename Lanes::Real operator()(const Space& space, const LevelNodes<Lanes>& at) const {
    const Level& coarse = space.level[at.depth + 1];
    const auto place = place_of(at.own, at.stride);
    // Columns count from one before the row, since `shift_right` cannot halve a negative one.
    const float* const row = coarse.error[0] + (((place.row + at.north) >> 1) * coarse.stride - 1);
    const auto column = shift_right<1>(place.column + (at.east + 2));
    return gather_within(row, column, {first_lane(column), first_lane(column) + Lanes::width / 2});
  }
};

/// Half a Gauss-Seidel sweep; see `Relax`.
template <class Before>
struct Smoothed {
  static constexpr const char* name = "multigrid_smooth";
  Before before;
  int colour;

  template <class Lanes>
  THRONG_HD typename Lanes::Real operator()(const Space& space, const LevelNodes<Lanes>& at) const {
    using Real = typename Lanes::Real;
    const Level& level = space.level[at.depth];
    const Lanes nodes = at.own.shifted(at.offset());
    const Row<Real> row = row_of(level.matrix, nodes, before(space, at),
                                 {before(space, at.moved(-1, 0)), before(space, at.moved(1, 0)),
                                  before(space, at.moved(0, -1)), before(space, at.moved(0, 1))});
    const Real next =
        row.own + (nodes.load(level.rhs) - row.product) * smoothing_factor / row.diagonal;
    const auto changes = has_colour(at.own, at.stride, (colour + at.east + at.north) & 1);
    const Real error = select(changes, next, row.own);
    return select(row.diagonal > 1e-9F, error, Real{0.0F});
  }
};

template <class Before>
THRONG_HD Smoothed<Before> red(Before before) {
  return {before, 0};
}
template <class Before>
THRONG_HD Smoothed<Before> black(Before before) {
  return {before, 1};
}

/// Keeps the finest level's correction from taking any pressure below zero.
struct CutOff {
  static constexpr const char* name = "multigrid_cut_off";
  Smoothed<Stored> before;
  Pass pass;

  template <class Lanes>
  THRONG_HD typename Lanes::Real operator()(const Space& space, const LevelNodes<Lanes>& at) const {
    const auto error = before(space, at);
    const auto lowest = -at.own.load(space.pressure[pass] + at.offset());
    return select(error < lowest, lowest, error);
  }
};

/// Writes a formula's values to a column of `Level::error` that the formula does not read.
template <class Formula>
struct Store {
  static constexpr const char* name = Formula::name;
  static constexpr int strips_per_task = light_task;
  int depth, column;
  Formula formula;

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& nodes) const {
    const Level& level = step.pressure.level[depth];
    const LevelNodes<Lanes> at{nodes, depth, level.stride};
    nodes.store(level.error[column], formula(step.pressure, at));
  }
};

template <class Launcher, class Formula>
THRONG_HD void launch_store(Launcher& launcher, const Space& space, int depth, int column,
                            Formula formula) {
  launcher.over_strips(space.level[depth].jammed, Store<Formula>{depth, column, formula});
}

/// Prolongs, and smooths by a sweep and a half, into `error[1]`. The coarsest level is always in a
/// block, where launches are not costly.
template <class Launcher>
THRONG_HD void launch_three_halves(Launcher& launcher, const Space& space, int depth) {
  if constexpr (Launcher::costly_launches) {
    launch_store(launcher, space, depth, 1, red(Prolonged{}));
  } else {
    if (depth + 1 < space.levels) {
      launch_store(launcher, space, depth, 0, Prolonged{});
    } else {
      launch_store(launcher, space, depth, 0, Zero{});
    }
    launch_store(launcher, space, depth, 1, red(Stored{0}));
  }
  launch_store(launcher, space, depth, 0, black(Stored{1}));
  launch_store(launcher, space, depth, 1, red(Stored{0}));
}

/// Prolongs, and smooths by two sweeps, into `error[0]`. A sweep in one launch has three times the
/// arithmetic of two halves, which is affordable since all coarse levels together have a third of
/// the finest's nodes.
template <class Launcher>
THRONG_HD void launch_coarse_correction(Launcher& launcher, const Space& space, int depth) {
  if constexpr (Launcher::costly_launches) {
    launch_store(launcher, space, depth, 1, black(red(Prolonged{})));
    launch_store(launcher, space, depth, 0, black(red(Stored{1})));
  } else {
    launch_three_halves(launcher, space, depth);
    launch_store(launcher, space, depth, 0, black(Stored{1}));
  }
}

/// The same for the finest level, whose correction is then cut off.
template <class Launcher>
THRONG_HD void launch_finest_correction(Launcher& launcher, const Space& space, Pass pass) {
  launch_three_halves(launcher, space, 0);
  launch_store(launcher, space, 0, 0, CutOff{black(Stored{1}), pass});
}

}  // namespace throng::kernels::pressure::multigrid
