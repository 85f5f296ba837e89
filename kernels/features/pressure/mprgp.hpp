#pragma once

// Modified proportioning with reduced gradient projections (Dostál and Schöberl 2005), scaled by
// the diagonal. Its three kinds of step share their launches, so that one loop serves them all.

#include "kernels/features/pressure/solving.hpp"

namespace throng::kernels::pressure::mprgp {

enum Move : int { restart, conjugate, expansion, proportioning };

/// The fixed step of an expansion. The scaled matrix has a norm of at most 2, and 2 over that is
/// safe.
inline constexpr float expansion_step = 0.95F;

THRONG_HD float* gradients(const Space& space) { return space.level[0].rhs; }
THRONG_HD float* directions(const Space& space) { return space.level[0].error[0]; }
/// The matrix times the direction.
THRONG_HD float* products(const Space& space) { return space.level[0].error[1]; }

template <class Lanes>
THRONG_HD typename Lanes::Real diagonal_of(const Matrix& matrix, const Lanes& nodes) {
  return max(load(nodes, matrix.links).sum() + nodes.load(matrix.ground), 1e-9F);
}

/// The gradient is made afresh each time: updated in single precision, it would drift.
struct Gradient {
  static constexpr const char* name = "mprgp_gradient";
  static constexpr int strips_per_task = light_task;
  Pass pass;

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& nodes) const {
    using Real = typename Lanes::Real;
    const Space& space = step.pressure;
    const Row<Real> row = row_of(space.matrix, space.pressure[pass], nodes, space.stride());
    const Real gradient = nodes.load(space.slack) + row.product;
    const Real scaled = gradient / row.diagonal;
    const Real zero = 0.0F;
    const auto free = row.own > 0.0F;
    const Real reachable = row.own * (1 / expansion_step);
    const Real reduced = select(reachable < scaled, reachable, scaled);
    nodes.store(gradients(space), gradient);
    nodes.store(terms(space, 0), select(free, reduced * gradient, zero));
    nodes.store(terms(space, 1), select(!free && gradient < 0.0F, scaled * gradient, zero));
    nodes.store(terms(space, 2), select(free, scaled * nodes.load(products(space)), zero));
    nodes.store(peaks(space), residual_of(row.own, gradient));
  }
};

/// Frees nodes from the bound if they hold more of the gradient than the free ones do.
struct Check {
  static constexpr const char* name = "mprgp_check";

  THRONG_HD void operator()(const Step& step, int iterations) const {
    Progress& progress = *step.pressure.progress;
    const Tallied tallied = take_tally(progress);
    const bool proportional = tallied.sums[1] <= tallied.sums[0];
    progress.conjugation =
        proportional && progress.move == conjugate ? tallied.sums[2] / progress.curvature : 0;
    progress.move = proportional ? conjugate : proportioning;
    judge(step, tallied.peak, iterations);
  }
};

struct Direction {
  static constexpr const char* name = "mprgp_direction";
  static constexpr int strips_per_task = light_task;
  Pass pass;

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& nodes) const {
    using Real = typename Lanes::Real;
    const Space& space = step.pressure;
    const Real gradient = nodes.load(gradients(space));
    const auto free = nodes.load(space.pressure[pass]) > 0.0F;
    const auto moved = space.progress->move == conjugate ? free : !free && gradient < 0.0F;
    const Real direction = gradient / diagonal_of(space.matrix, nodes) -
                           nodes.load(directions(space)) * space.progress->conjugation;
    nodes.store(directions(space), select(moved, direction, Real{0.0F}));
  }
};

struct Product {
  static constexpr const char* name = "mprgp_product";
  static constexpr int strips_per_task = light_task;
  Pass pass;

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& nodes) const {
    using Real = typename Lanes::Real;
    const Space& space = step.pressure;
    const Row<Real> row = row_of(space.matrix, directions(space), nodes, space.stride());
    nodes.store(products(space), row.product);
    nodes.store(terms(space, 0), row.own * nodes.load(gradients(space)));
    nodes.store(terms(space, 1), row.own * row.product);
    // One over the step at which this node would reach zero.
    nodes.store(peaks(space), max(row.own, 0.0F) / max(nodes.load(space.pressure[pass]), 1e-20F));
  }
};

/// Goes to the least along the direction, unless a node reaches zero first: then it expands.
struct ChooseStep {
  static constexpr const char* name = "mprgp_choose_step";

  THRONG_HD void operator()(const Step& step, int /*only*/) const {
    Progress& progress = *step.pressure.progress;
    const Tallied tallied = take_tally(progress);
    progress.curvature = tallied.sums[1];
    const bool descends = tallied.sums[0] > 0 && tallied.sums[1] > 0;
    progress.step = descends ? tallied.sums[0] / tallied.sums[1] : 0;
    if (!descends || progress.step * tallied.peak > 1) {
      progress.step = descends ? 1 / tallied.peak : 0;
      progress.move = expansion;
    }
  }
};

struct Advance {
  static constexpr const char* name = "mprgp_advance";
  static constexpr int strips_per_task = light_task;
  Pass pass;

  template <class Lanes>
  THRONG_HD void operator()(const Step& step, const Lanes& nodes) const {
    using Real = typename Lanes::Real;
    const Space& space = step.pressure;
    const float length = space.progress->step;
    Real pressure = nodes.load(space.pressure[pass]) - nodes.load(directions(space)) * length;
    if (space.progress->move == expansion) {
      const Real gradient = nodes.load(gradients(space)) - nodes.load(products(space)) * length;
      const Real expanded = pressure - gradient * expansion_step / diagonal_of(space.matrix, nodes);
      pressure = select(pressure > 0.0F, expanded, pressure);
    }
    nodes.store(space.pressure[pass], max(pressure, 0.0F));
  }
};

struct Solve {
  template <class Launcher>
  THRONG_HD void operator()(Launcher& launcher, const Space& space, Pass pass) const {
    const StripList& jammed = space.level[0].jammed;
    launch_tallied<3>(launcher, space, Gradient{pass}, space.pressure[pass]);
    launcher.repeat_while(&space.progress->going, Check{}, [&](Launcher& loop) {
      loop.over_strips(jammed, Direction{pass});
      launch_tallied<2>(loop, space, Product{pass});
      loop.over_items(1, ChooseStep{});
      loop.over_strips(jammed, Advance{pass});
      launch_tallied<3>(loop, space, Gradient{pass}, space.pressure[pass]);
    });
  }
};

}  // namespace throng::kernels::pressure::mprgp
