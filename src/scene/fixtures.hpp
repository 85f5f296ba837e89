#pragma once

#include "scene/field.hpp"
#include "scene/ground.hpp"
#include "scene/spec.hpp"

namespace throng::scene {

/// Reads doors, alarms, hazards, events, places and measures. Throws `InputError`.
void read_fixtures(const Field& top, Ground& ground, Spec& spec);

}  // namespace throng::scene
