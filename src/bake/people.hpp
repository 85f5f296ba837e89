#pragma once

#include "bake/baked.hpp"
#include "bake/journeys.hpp"

namespace throng::bake {

/// Refuses a crowd that could never fit its area. Quick, so that it can come before any baking.
void check_room(const scene::Spec& spec);

/// Gives everyone traits, a time and a place. Needs `info.crowds`, and adds to `info.warnings`.
People place_people(const scene::Spec& spec, const world::Ground& ground, const Journeys& journeys,
                    const Movers& movers, SceneInfo& info);

}  // namespace throng::bake
