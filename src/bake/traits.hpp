#pragma once

#include <cstdint>

#include "kernels/state/tables.hpp"
#include "scene/spec.hpp"

namespace throng::bake {

/// How the polite, or the pushing, members of a crowd walk.
kernels::Profile profile_of(const scene::Spec& spec, const scene::Crowd& crowd, bool pushes);

bool pushes(const scene::Crowd& crowd, std::uint64_t seed, int id);

float draw_speed(const scene::Speed& speed, std::uint64_t seed, int id);

kernels::Profile panic_profile_of(const scene::Spec& spec, const scene::Crowd& crowd);

/// Each has a stream of its own.
enum class Trait { patience, politeness, panic, mobility, reaction, talkative, dose };

double draw(const scene::Spread& spread, std::uint64_t seed, int id, Trait trait);

struct Traits {
  double patience, panic, mobility, reaction, talkative;
};

Traits draw_traits(const scene::Mindset& mindset, std::uint64_t seed, int id);

}  // namespace throng::bake
