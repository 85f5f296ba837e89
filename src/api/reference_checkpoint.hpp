#pragma once

#include "engine/checkpoint_file.hpp"
#include "reference/setting.hpp"

namespace throng::engine {

/// Leaves out the counters and the paint.
void save_reference(engine::CheckpointWriter& file, const bake::Baked& scene,
                    const reference::State& state);
/// `state` is that of time 0. Restores the counters too.
void restore_reference(const engine::CheckpointReader& file, const bake::Baked& scene,
                       reference::State& state);

}  // namespace throng::engine
