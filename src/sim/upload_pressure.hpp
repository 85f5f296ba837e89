#pragma once

#include "bake/baked.hpp"
#include "sim/uploader.hpp"

namespace throng::sim {

/// Allocates the pressure grid and the levels of its solver.
kernels::pressure::Space make_pressure_space(const bake::Pressure& baked, const Uploader& up);

}  // namespace throng::sim
