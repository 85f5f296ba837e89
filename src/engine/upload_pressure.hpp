#pragma once

#include "bake/baked.hpp"
#include "engine/uploader.hpp"

namespace throng::engine {

/// Allocates the pressure grid and the levels of its solver.
kernels::pressure::Space make_pressure_space(const bake::Pressure& baked, const Uploader& up);

}  // namespace throng::engine
