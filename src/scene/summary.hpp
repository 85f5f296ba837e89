#pragma once

#include "scene/spec.hpp"
#include "throng/scene_info.hpp"

namespace throng::scene {

/// As much of a `SceneInfo` as can be told without baking.
SceneInfo summarise(const Spec& spec);

}  // namespace throng::scene
