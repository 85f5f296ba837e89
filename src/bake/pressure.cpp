#include "bake/pressure.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/limits.hpp"

namespace throng::bake {

std::optional<Pressure> bake_pressure(const scene::PressureSettings& given, const Crowds& crowds,
                                      const world::Ground& ground, const Basics& basics) {
  if (std::ranges::none_of(crowds, &scene::Crowd::feels_pressure)) {
    return std::nullopt;
  }
  // An iteration of the multigrid costs about ten of the others.
  using kernels::pressure::Solver;
  const auto solver = static_cast<Solver>(given.solver);
  const int usual_cap = solver == Solver::multigrid ? 100 : 2000;
  const double radius = std::ranges::min_element(crowds, {}, &scene::Crowd::radius)->radius;
  if (Openings::sight_size(ground, static_cast<float>(radius)) > limits::sight_entries) {
    basics.world_where.fail(fmt::format(
        "the walls are too long for pressure: their table would pass {:.0f} million entries; "
        "simplify the outline, or use a smaller world",
        limits::sight_entries / 1e6));
  }
  return Pressure{{solver, given.max_iterations > 0 ? given.max_iterations : usual_cap,
                   static_cast<float>(given.tolerance),
                   static_cast<float>(std::max(given.look_ahead, basics.time_step))},
                  given.tolerance,
                  Openings(ground, static_cast<float>(radius))};
}

}  // namespace throng::bake
