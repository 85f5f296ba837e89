#pragma once

#include <cstdint>

#include "kernels/state/tables.hpp"
#include "scene/spec.hpp"

namespace throng::bake {

enum class Manner { polite, pushing, panicked };

/// How those members of a crowd walk. `packing` is that of `PressureSettings`.
kernels::Profile profile_of(const scene::Crowd& crowd, double packing, Manner manner);

bool pushes(double share, const scene::Mindset& mindset, std::uint64_t seed, int id);

/// Normal distributions are cut off this many standard deviations from their mean.
inline constexpr double most_deviations = 2.5;

float draw_speed(const scene::Speed& speed, std::uint64_t seed, int id);

/// Each has a stream of its own.
enum class Trait { patience, politeness, panic, mobility, reaction, talkative, dose };

double draw(const scene::Spread& spread, std::uint64_t seed, int id, Trait trait);

struct Traits {
  double patience, panic, mobility, reaction, talkative;
};

Traits draw_traits(const scene::Mindset& mindset, std::uint64_t seed, int id);

}  // namespace throng::bake
