#pragma once

#include "kernels/features/pressure/carry.hpp"
#include "kernels/features/pressure/mprgp.hpp"
#include "kernels/features/pressure/multigrid.hpp"
#include "kernels/features/pressure/problem.hpp"
#include "kernels/features/pressure/sor.hpp"

namespace throng::kernels::pressure {

template <class Launcher>
void launch_psolve(Launcher& launcher, const Space& space, Pass pass) {
  launcher.over_strips(space.occupied, Forecast{pass});
  launcher.over_items(1, Begin{});
  switch (space.settings.solver) {
    case Solver::multigrid:
      multigrid::launch(launcher, space, pass);
      break;
    case Solver::mprgp:
      mprgp::launch(launcher, space, pass);
      break;
    case Solver::sor:
      sor::launch(launcher, space, pass);
      break;
  }
  launcher.over_strips(space.occupied, Project{pass});
}

/// Steps 3 to 6 of section 4.4: psolve(renorm(psolve(v))). If nobody follows the flow, the
/// outer psolve is enough.
template <class Launcher>
void launch(Launcher& launcher, const Step& step) {
  const Space& space = step.pressure;
  launcher.over_strips(space.occupied, Forget{});
  launcher.over_items(1, EmptyLists{});
  launcher.over_agents(Locate{});
  launcher.over_strips(space.occupied, Splat{});
  launcher.over_strips(space.occupied, Assemble{});
  if (step.anyone(Profile::flows)) {
    launch_psolve(launcher, space, inner);
    launcher.over_strips(space.occupied, Renormalise{});
  }
  launch_psolve(launcher, space, outer);
  launcher.over_agents(Carry{});
}

}  // namespace throng::kernels::pressure
