#pragma once

#include "engine/checkpoint/run.hpp"
#include "reference/state.hpp"

namespace throng::api {

/// Whether a column is one of the agent's model.
bool has(const bake::Baked& scene, const reference::Agent& agent, const bake::Column& column);

// What the reference saves besides that which all back ends do.
void save_reference(engine::CheckpointWriter& file, const bake::Baked& scene,
                    const reference::State& state);
void restore_reference(const engine::CheckpointReader& file, const bake::Baked& scene,
                       const engine::Resumption& resumption, reference::State& state);

}  // namespace throng::api
