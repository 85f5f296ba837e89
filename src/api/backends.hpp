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
};

/// Chooses a back end and puts the scene on it. The scene must outlive the engine.
EngineChoice start_engine(const bake::Baked& scene, const BackendOptions& options);

/// Throws `Error`, saying what is missing, if there is no usable GPU.
void require_cuda();

}  // namespace throng::api
