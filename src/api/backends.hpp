#pragma once

#include <memory>

#include "bake/baked.hpp"
#include "engine/engine.hpp"
#include "throng/backend.hpp"

namespace throng::api {

struct EngineChoice {
  std::unique_ptr<engine::Engine> engine;
  Backend backend;
  std::string note;
  std::optional<int> device = {};
};

/// Chooses a back end and puts the scene on it. The scene must outlive the engine.
EngineChoice start_engine(const bake::Baked& scene, const BackendOptions& options);

/// The ordinal of the GPU that `options` choose. Throws `Error`, saying why, if it is not usable.
int require_cuda(const BackendOptions& options);

}  // namespace throng::api
