#pragma once

#include <cstdint>

#include "kernels/tables.hpp"
#include "scene/spec.hpp"

namespace throng::bake {

/// How the polite, or the pushing, members of a crowd walk.
kernels::Profile profile_of(const scene::Spec& spec, const scene::Crowd& crowd, bool pushes);

bool pushes(const scene::Crowd& crowd, std::uint64_t seed, int id);

float draw_speed(const scene::Speed& speed, std::uint64_t seed, int id);

}  // namespace throng::bake
