#pragma once

#include <memory>

#include "bake/baked.hpp"
#include "sim/engine.hpp"

namespace throng::sim {

/// The scene must outlive the engine.
std::unique_ptr<Engine> make_reference_engine(const bake::Baked& scene);

}  // namespace throng::sim
