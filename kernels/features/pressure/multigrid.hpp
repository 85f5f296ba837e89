#pragma once

// A truncated non-smooth Newton multigrid (Gräser and Kornhuber 2009). Projected sweeps find the
// nodes under pressure; a linear V-cycle on those alone gives a correction; that is cut off at
// zero, and a line search takes it. No part can raise the energy, so it converges from any guess.
// A coarse node is 2 x 2 fine ones and its links are sums of theirs, so walls need no more care.

#include "kernels/features/pressure/correction.hpp"

namespace throng::kernels::pressure::multigrid {

/// Over the pressure, in a cycle.
inline constexpr int projected_sweeps = 2;

/// The linear problem of the nodes under pressure, with the others held at zero.
struct Truncate {
  static constexpr const char* name = "multigrid_truncate";
  static constexpr int strips_per_task = light_task;
  Pass pass;

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& nodes) const {
    using Real = typename Lanes::Real;
    const Space& space = step.pressure;
    const Level& finest = space.level[0];
    const Real zero = 0.0F;
    const Row<Real> row = row_of(space.matrix, space.pressure[pass], nodes, finest.stride);
    const auto free = row.own > 0.0F;
    const Around<Real> next = neighbours(nodes, space.pressure[pass], finest.stride);
    const Around<Real> links = load(nodes, space.matrix.links);
    const Around<Real> kept{select(free && next.west > 0.0F, links.west, zero),
                            select(free && next.east > 0.0F, links.east, zero),
                            select(free && next.south > 0.0F, links.south, zero),
                            select(free && next.north > 0.0F, links.north, zero)};
    const Around<Real> cut{links.west - kept.west, links.east - kept.east, links.south - kept.south,
                           links.north - kept.north};
    store(nodes, finest.matrix.links, kept);
    nodes.store(finest.matrix.ground,
                select(free, cut.sum() + nodes.load(space.matrix.ground), zero));
    nodes.store(finest.rhs, select(free, -(nodes.load(space.slack) + row.product), zero));
  }
};

struct Coarsen {
  static constexpr const char* name = "multigrid_coarsen";
  static constexpr int strips_per_task = light_task / 4;
  int depth;

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& nodes) const {
    using Real = typename Lanes::Real;
    using Int = typename Lanes::Int;
    const Level& coarse = step.pressure.level[depth];
    const Level& fine = step.pressure.level[depth - 1];
    const auto place = place_of(nodes, coarse.stride);
    const Int column = place.column + place.column;
    const Int south = min(column, fine.stride - 2) + 2 * place.row * fine.stride;
    const Int north = south + fine.stride;
    const auto is_listed = [&](Int node) THRONG_INLINE_LAMBDA {
      return column < fine.stride && gather(fine.jammed.stamps, strip_of(node)) == stamp_of(step);
    };

    const auto has_south = is_listed(south);
    const auto has_north = is_listed(north);
    const auto row_sum = [&](const float* values, auto has, Int west) THRONG_INLINE_LAMBDA {
      return select(has, gather(values, west) + gather(values + 1, west), Real{0.0F});
    };
    const auto column_sum = [&](const float* values) THRONG_INLINE_LAMBDA {
      return select(has_south, gather(values, south), Real{0.0F}) +
             select(has_north, gather(values, north), Real{0.0F});
    };
    const auto sum = [&](const float* values) THRONG_INLINE_LAMBDA {
      return row_sum(values, has_south, south) + row_sum(values, has_north, north);
    };
    // Two links side by side span twice the distance, so a coarse link is their mean.
    const Faces& links = fine.matrix.links;
    constexpr float half = 0.5F;
    store(nodes, coarse.matrix.links,
          {column_sum(links.west) * half, column_sum(links.east + 1) * half,
           row_sum(links.south, has_south, south) * half,
           row_sum(links.north, has_north, north) * half});
    nodes.store(coarse.matrix.ground, sum(fine.matrix.ground));
    nodes.store(coarse.rhs, sum(fine.rhs));
  }
};

struct Curvature {
  static constexpr const char* name = "multigrid_curvature";
  static constexpr int strips_per_task = light_task;

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& nodes) const {
    const Space& space = step.pressure;
    const Level& finest = space.level[0];
    const auto row = row_of(space.matrix, finest.error[0], nodes, finest.stride);
    nodes.store(terms(space, 0), row.own * nodes.load(finest.rhs));
    nodes.store(terms(space, 1), row.own * row.product);
  }
};

struct ChooseStep {
  static constexpr const char* name = "multigrid_choose_step";

  THRONG_HD void operator()(const Step& step, int /*only*/) const {
    Progress& progress = *step.pressure.progress;
    const Tallied tallied = take_tally(progress);
    const bool descends = tallied.sums[0] > 0 && tallied.sums[1] > 0;
    progress.step = descends ? min(tallied.sums[0] / tallied.sums[1], 1.0F) : 0;
  }
};

struct Advance {
  static constexpr const char* name = "multigrid_advance";
  static constexpr int strips_per_task = light_task;
  Pass pass;

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& nodes) const {
    const Space& space = step.pressure;
    const auto change = nodes.load(space.level[0].error[0]) * space.progress->step;
    nodes.store(space.pressure[pass], max(nodes.load(space.pressure[pass]) + change, 0.0F));
  }
};

struct Check {
  static constexpr const char* name = "multigrid_check";

  THRONG_HD void operator()(const Step& step, int cycles) const {
    judge(step, take_tally(*step.pressure.progress).peak, cycles);
  }
};

/// The way down a V-cycle, through the levels from `first` to before `end`.
template <class Launcher>
THRONG_HD void launch_descent(Launcher& launcher, const Space& space, int first, int end) {
  for (int depth = first; depth < end; ++depth) {
    launcher.over_strips(space.level[depth].jammed, Coarsen{depth});
  }
}

/// The way back up.
template <class Launcher>
THRONG_HD void launch_ascent(Launcher& launcher, const Space& space, int first, int end) {
  for (int depth = end - 1; depth >= first; --depth) {
    launch_coarse_correction(launcher, space, depth);
  }
}

/// The tip of the V: the levels from `first` on.
struct SmallLevels {
  static constexpr const char* name = "multigrid_small_levels";
  int first;

  template <class Launcher>
  THRONG_HD void operator()(Launcher& launcher, const Step& step) const {
    launch_descent(launcher, step.pressure, first, step.pressure.levels);
    launch_ascent(launcher, step.pressure, first, step.pressure.levels);
  }
};

template <class Launcher>
THRONG_HD void launch_cycle(Launcher& launcher, const Space& space, Pass pass) {
  int first_small = 1;
  while (!fits_a_block(space.level[first_small].jammed)) {
    ++first_small;
  }
  launcher.over_strips(space.level[0].jammed, Truncate{pass});
  launch_descent(launcher, space, 1, first_small);
  launcher.in_block(SmallLevels{first_small});
  launch_ascent(launcher, space, 1, first_small);
  launch_finest_correction(launcher, space, pass);
  launch_tallied<2>(launcher, space, Curvature{});
  launcher.over_items(1, ChooseStep{});
  launcher.over_strips(space.level[0].jammed, Advance{pass});
}

template <class Launcher>
THRONG_HD void launch_measured_sweeps(Launcher& launcher, const Space& space, Pass pass) {
  for (int sweep = 0; sweep < projected_sweeps; ++sweep) {
    launch_sweep(launcher, space, pass, false);
  }
  launch_tallied<0>(launcher, space, Measure{pass}, space.pressure[pass]);
}

struct Solve {
  template <class Launcher>
  THRONG_HD void operator()(Launcher& launcher, const Space& space, Pass pass) const {
    launch_measured_sweeps(launcher, space, pass);
    launcher.repeat_while(&space.progress->going, Check{}, [&](Launcher& loop) {
      launch_cycle(loop, space, pass);
      launch_measured_sweeps(loop, space, pass);
    });
  }
};

}  // namespace throng::kernels::pressure::multigrid
