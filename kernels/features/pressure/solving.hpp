#pragma once

// What the three solvers share. Each looks for a pressure p >= 0 whose gradient, `slack + matrix *
// p`, is nowhere negative, and is zero wherever p is positive. They work on the jammed strips,
// which grow with the pressure until every cell beyond them is known to have room.

#include "kernels/features/pressure/strips.hpp"

namespace throng::kernels::pressure {

template <class Real>
struct Row {
  Real own;       ///< x at the node.
  Real product;   ///< The matrix times x.
  Real diagonal;  ///< Never zero.
};

/// For an x that is `own` at the nodes, and `next` round them.
template <class Lanes, class Real>
THRONG_HD Row<Real> row_of(const Matrix& matrix, const Lanes& nodes, Real own,
                           const Around<Real>& next) {
  const Around<Real> links = load(nodes, matrix.links);
  const Real ground = nodes.load(matrix.ground);
  // Differences first: a deep jam's pressure is a thousand times its steps.
  const Around<Real> flux{links.west * (own - next.west), links.east * (own - next.east),
                          links.south * (own - next.south), links.north * (own - next.north)};
  return {own, flux.sum() + ground * own, max(links.sum() + ground, 1e-9F)};
}

template <class Lanes>
THRONG_HD Row<typename Lanes::Real> row_of(const Matrix& matrix, const float* x, const Lanes& nodes,
                                           int stride) {
  return row_of(matrix, nodes, nodes.load(x), neighbours(nodes, x, stride));
}

/// How far a node is from complementarity, as a share of the greatest density.
template <class Real>
THRONG_HD Real residual_of(Real pressure, Real gradient) {
  return abs(select(pressure > 0.0F || gradient < 0.0F, gradient, Real{0.0F}));
}

/// The red nodes, or the black ones, of a chequerboard.
template <class Lanes>
THRONG_HD typename Lanes::Mask has_colour(const Lanes& nodes, int stride, int colour) {
  return ((nodes.index() + first_lane(nodes.index()) / stride) & 1) == colour;
}

/// Half a projected Gauss-Seidel sweep. Red goes into a spare column and black comes back, so that
/// no launch reads what it writes.
struct Relax {
  static constexpr const char* name = "relax";
  static constexpr int strips_per_task = light_task;
  Pass pass;
  int colour;
  bool over;  ///< By the factor in `Progress::step`.

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& nodes) const {
    using Real = typename Lanes::Real;
    const Space& space = step.pressure;
    float* const pressure = space.pressure[pass];
    float* const spare = space.level[0].error[1];
    const Row<Real> row =
        row_of(space.matrix, colour == 0 ? pressure : spare, nodes, space.stride());
    const Real gradient = nodes.load(space.slack) + row.product;
    const float factor = over ? space.progress->step : 1.0F;
    const Real next = max(row.own - gradient * factor / row.diagonal, 0.0F);
    nodes.store(colour == 0 ? spare : pressure,
                select(has_colour(nodes, space.stride(), colour), next, row.own));
  }
};

/// Columns into which a kernel writes what `Tally` is to sum, and what it is to find the peak of.
THRONG_HD float* terms(const Space& space, int k) {
  const Faces& spare = space.level[0].matrix.links;
  return k == 0 ? spare.west : k == 1 ? spare.east : spare.south;
}
THRONG_HD float* peaks(const Space& space) { return space.level[0].matrix.links.north; }

/// The residual of each node, and a term that counts those under pressure.
struct Measure {
  static constexpr const char* name = "measure";
  static constexpr int strips_per_task = light_task;
  Pass pass;

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& nodes) const {
    using Real = typename Lanes::Real;
    const Space& space = step.pressure;
    const Row<Real> row = row_of(space.matrix, space.pressure[pass], nodes, space.stride());
    const Real gradient = nodes.load(space.slack) + row.product;
    nodes.store(peaks(space), residual_of(row.own, gradient));
    nodes.store(terms(space, 0), select(row.own > 0.0F || gradient < 0.0F, Real{1.0F}, Real{0.0F}));
  }
};

inline constexpr float total_unit = 0x1p42F;

THRONG_HD float value_of(const Total& total) {
  return static_cast<float>(total.whole) + static_cast<float>(total.fraction) * (1 / total_unit);
}

/// Combines the values of a strip pairwise, in an order that is the same everywhere.
template <class T, class Combine>
THRONG_HD T fold(const T* strip, Combine combine) {
  T part[strip_nodes / 2];
  for (int k = 0; k < strip_nodes / 2; ++k) {
    part[k] = combine(strip[k], strip[k + strip_nodes / 2]);
  }
  for (int k = 0; k < strip_nodes / 4; ++k) {
    part[k] = combine(part[k], part[k + strip_nodes / 4]);
  }
  return combine(combine(part[0], part[2]), combine(part[1], part[3]));
}

/// Sums `sums` columns of terms and finds the peak, over the jammed strips. A strip's sum is cut to
/// fixed point, so that the order of strips does not matter.
template <int sums>
struct Tally {
  static_assert(sums <= total_count);
  static constexpr int items_per_thread = 4;  ///< Each batch ends in a few atomic additions.
  const float* grown;  ///< If not null, the strips beside this pressure are listed too.

  THRONG_HD void operator()(const Step& step, int first, int end) const {
    const Space& space = step.pressure;
    const auto plus = [](float a, float b) THRONG_INLINE_LAMBDA { return a + b; };
    const auto larger = [](int a, int b) THRONG_INLINE_LAMBDA { return max(a, b); };
    const auto peak_of = [&](const float* strip) THRONG_INLINE_LAMBDA {
      return fold(reinterpret_cast<const int*>(strip), larger);
    };
    Total totals[total_count]{};
    int peak = 0;
    for (int entry = first; entry < end; ++entry) {
      const int strip = space.level[0].jammed.strips[entry];
      const int node = strip * strip_nodes;
      for (int k = 0; k < sums; ++k) {
        const float sum = clamp(fold(terms(space, k) + node, plus), -1e12F, 1e12F);
        const auto whole = static_cast<std::int64_t>(sum);
        totals[k].whole += whole;
        totals[k].fraction +=
            static_cast<std::int64_t>((sum - static_cast<float>(whole)) * total_unit);
      }
      peak = max(peak, peak_of(peaks(space) + node));
      if (grown != nullptr && peak_of(grown + node) > 0) {
        enlist_jammed(step, strip - space.stride() / strip_nodes);
        enlist_jammed(step, strip + space.stride() / strip_nodes);
        enlist_jammed(step, grown[node] > 0 ? strip - 1 : strip);
        enlist_jammed(step, grown[node + strip_nodes - 1] > 0 ? strip + 1 : strip);
      }
    }
    for (int k = 0; k < sums; ++k) {
      atomic_add(&space.progress->totals[k].whole, totals[k].whole);
      atomic_add(&space.progress->totals[k].fraction, totals[k].fraction);
    }
    atomic_max(&space.progress->peak, peak);
  }
};

/// What `Tally` found.
struct Tallied {
  float sums[total_count];
  float peak;
};

/// Takes the results of a tally, and clears them for the next.
THRONG_HD Tallied take_tally(Progress& progress) {
  Tallied tallied{{}, from_bits(progress.peak)};
  for (int k = 0; k < total_count; ++k) {
    tallied.sums[k] = value_of(progress.totals[k]);
    progress.totals[k] = {};
  }
  progress.peak = 0;
  return tallied;
}

struct Begin {
  static constexpr const char* name = "begin_solve";

  THRONG_HD void operator()(const Step& step, int /*only*/) const {
    Progress& progress = *step.pressure.progress;
    progress = {};
    progress.listed = *step.pressure.level[0].jammed.count;
  }
};

/// Counts `iterations` more, and ends the solve if it has converged or has reached its cap.
THRONG_HD void judge(const Step& step, float residual, int iterations) {
  const Space& space = step.pressure;
  Progress& progress = *space.progress;
  const int listed = *space.level[0].jammed.count;
  const bool converged = residual <= space.settings.tolerance && listed == progress.listed;
  progress.listed = listed;
  progress.iterations += iterations;
  progress.going = !converged && progress.iterations < space.settings.max_iterations ? 1 : 0;
  if (progress.going == 0 && listed > 0) {
    SolveTotals& totals = step.counters->pressure;
    ++totals.solves;
    totals.iterations += progress.iterations;
    totals.capped += converged ? 0 : 1;
    totals.most_iterations = max(totals.most_iterations, progress.iterations);
    totals.most_nodes = max(totals.most_nodes, listed * strip_nodes);
    totals.worst_residual = from_bits(max(bits_of(totals.worst_residual), bits_of(residual)));
  }
}

/// Runs `kernel` on the jammed strips, and tallies the terms and peaks that it writes.
template <int sums, class Launcher, class Kernel>
THRONG_HD void launch_tallied(Launcher& launcher, const Space& space, Kernel kernel,
                              const float* grown = nullptr) {
  StripList checked = space.level[0].jammed;
  checked.count = &space.progress->listed;  // The list's own count grows during a tally.
  launcher.over_strips(checked, kernel, Tally<sums>{grown});
}

template <class Launcher>
THRONG_HD void launch_sweep(Launcher& launcher, const Space& space, Pass pass, bool over) {
  launcher.over_strips(space.level[0].jammed, Relax{pass, 0, over});
  launcher.over_strips(space.level[0].jammed, Relax{pass, 1, over});
}

}  // namespace throng::kernels::pressure
