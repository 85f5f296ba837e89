#pragma once

#include "scene/spec.hpp"
#include "throng/set.hpp"

namespace throng::bake {

Set set_of(const scene::Spec& spec);

}  // namespace throng::bake
