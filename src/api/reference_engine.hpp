#pragma once

#include <memory>

#include "bake/baked.hpp"
#include "engine/engine.hpp"

namespace throng::api {

/// The scene must outlive the engine.
std::unique_ptr<engine::Engine> make_reference_engine(const bake::Baked& scene);

}  // namespace throng::api
