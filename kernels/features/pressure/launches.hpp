#pragma once

#include "kernels/features/pressure/carry.hpp"
#include "kernels/features/pressure/mprgp.hpp"
#include "kernels/features/pressure/multigrid.hpp"
#include "kernels/features/pressure/problem.hpp"
#include "kernels/features/pressure/sor.hpp"

namespace throng::kernels::pressure {

/// Steps 3 to 6 of section 4.4: psolve(renorm(psolve(v))). If nobody follows the flow, the
/// outer psolve is enough.
template <class Solve>
struct FindFlow {
  static constexpr const char* name = "find_flow";

  template <class Launcher>
  THRONG_HD void operator()(Launcher& launcher, const Step& step) const {
    const Space& space = step.pressure;
    for (Pass pass = step.anyone(Profile::flows) ? inner : outer;; pass = outer) {
      launcher.over_strips(space.occupied, Forecast{pass});
      launcher.over_items(1, Begin{});
      Solve{}(launcher, space, pass);
      launcher.over_strips(space.occupied, Project{pass});
      if (pass == outer) {
        return;
      }
      launcher.over_strips(space.occupied, Renormalise{});
    }
  }
};

template <class Solve, class Launcher>
void launch_flow(Launcher& launcher, const Step& step) {
  if (fits_a_block(step.pressure.occupied)) {
    launcher.in_block(FindFlow<Solve>{});
  } else {
    FindFlow<Solve>{}(launcher, step);
  }
}

template <class Launcher>
void launch(Launcher& launcher, const Step& step) {
  const Space& space = step.pressure;
  launcher.over_strips(space.occupied, Forget{});
  launcher.over_items(1, EmptyLists{});
  launcher.over_agents(Locate{});
  launcher.over_strips(space.occupied, Splat{});
  launcher.over_strips(space.occupied, Assemble{});
  switch (space.settings.solver) {
    case Solver::multigrid:
      launch_flow<multigrid::Solve>(launcher, step);
      break;
    case Solver::mprgp:
      launch_flow<mprgp::Solve>(launcher, step);
      break;
    case Solver::sor:
      launch_flow<sor::Solve>(launcher, step);
      break;
  }
  launcher.over_agents(Carry{});
}

}  // namespace throng::kernels::pressure
