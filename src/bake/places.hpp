#pragma once

#include "bake/minds.hpp"

namespace throng::bake {

/// Lays out each place's queue and seats. Throws `InputError` if people could not walk them.
void bake_places(const scene::Spec& spec, const world::Ground& ground, Minds& minds);

}  // namespace throng::bake
