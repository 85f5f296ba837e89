#pragma once

#include <functional>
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
  std::string warning = {};
};

/// Puts the scene on a back end that is not `automatic`. The scene must outlive the engine.
EngineChoice start_engine(const bake::Baked& scene, const BackendOptions& options);

/// Likewise for any, and gives the engine to `finish_starting`. If `cuda` was an automatic choice,
/// and it or that function fails, both are tried again on `cpu`.
void choose_and_start(const bake::Baked& scene, const BackendOptions& options,
                      const std::function<void(EngineChoice)>& finish_starting);

/// The ordinal of the GPU that `options` choose. Throws `Error`, saying why, if it is not usable.
int require_cuda(const BackendOptions& options);

}  // namespace throng::api
