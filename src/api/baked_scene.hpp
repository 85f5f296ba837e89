#pragma once

#include <functional>
#include <memory>

#include "bake/baked.hpp"
#include "throng/scene.hpp"

namespace throng::api {

/// What a `Scene` holds, and the way to it from inside the library.
struct BakedScene {
  bake::Baked baked;
  /// If its streets follow a map's ways without being told to: bakes it without them.
  std::function<std::shared_ptr<const BakedScene>()> unmapped = {};

  static std::shared_ptr<const bake::Baked> of(const Scene& scene) {
    return {scene.baked_, &scene.baked_->baked};
  }
};

}  // namespace throng::api
