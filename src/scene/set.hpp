#pragma once

#include "scene/spec.hpp"
#include "throng/set.hpp"

namespace throng::scene {

Set set_of(const Spec& spec);

}  // namespace throng::scene
