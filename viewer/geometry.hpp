#pragma once

// The viewer works in the set's coordinates: floats, from `SceneInfo::origin`.

#include "figure/set/geometry.hpp"

namespace throng::viewer {

using figure::Box, figure::ground_height, figure::left_of, figure::to_local, figure::to_scene;

}  // namespace throng::viewer
