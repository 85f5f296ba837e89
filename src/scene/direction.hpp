#pragma once

// Guides, formations and zones. These throw `InputError`.

#include "scene/field.hpp"
#include "scene/ground.hpp"
#include "scene/spec.hpp"

namespace throng::scene {

void read_direction(const Field& top, Ground& ground, Spec& spec);

/// Gives a crowd that has its guide, count and speed a row for each slot.
void read_formation(const Field& table, const Ground& ground, const Spec& spec, Crowd& crowd);

}  // namespace throng::scene
