#pragma once

// Copies of a back end's state as the last stage left it, in the form of the reference.

#include "engine/device_engine.hpp"
#include "reference/state.hpp"

namespace throng::verification {

reference::Crowd crowd_of(engine::DeviceEngine& engine);
/// Without what the stages hand to each other.
reference::Crowd lasting_crowd_of(engine::DeviceEngine& engine);
/// By id. The engine must keep the departed.
bake::FeatureState features_of(engine::DeviceEngine& engine);
reference::Jams jams_of(engine::Engine& engine);
reference::Pressures pressures_of(engine::DeviceEngine& engine);
/// Without the paint and the pressures.
reference::State state_of(engine::DeviceEngine& engine);

}  // namespace throng::verification
