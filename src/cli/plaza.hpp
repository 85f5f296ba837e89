#pragma once

#include <cstdint>

#include "throng/scene.hpp"

namespace throng::cli {

/// The benchmark's own scene: a square with a 1 m pillar every 25 m, where two streams, mixed at
/// 2 people a square metre, walk to opposite sides. It lasts for `steps` steps.
Scene make_plaza(std::int64_t people, std::int64_t steps, const SceneOverrides& overrides);

}  // namespace throng::cli
