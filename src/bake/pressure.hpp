#pragma once

#include <optional>

#include "bake/basics.hpp"
#include "bake/openings.hpp"

namespace throng::bake {

struct Pressure {
  kernels::pressure::Settings settings;
  double tolerance;  ///< As the scene gives it.
  Openings openings;
};

/// Nothing if no crowd feels it. Throws `InputError` past a limit.
std::optional<Pressure> bake_pressure(const scene::PressureSettings& given, const Crowds& crowds,
                                      const world::Ground& ground, const Basics& basics);

}  // namespace throng::bake
