#pragma once

#include "scene/field.hpp"
#include "scene/ground.hpp"
#include "scene/spec.hpp"

namespace throng::scene {

/// Reads `[look]`, `[[block]]` and `[[camera]]`, none of which changes a run. Throws `InputError`.
void read_staging(const Field& top, const Ground& ground, Spec& spec);

Colour read_colour(const Field& field);

}  // namespace throng::scene
