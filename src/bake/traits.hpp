#pragma once

#include <cstdint>
#include <vector>

#include "bake/basics.hpp"
#include "kernels/state/tables.hpp"

namespace throng::bake {

/// How people walk: a polite and a pushing profile for each crowd; then, if they `may_panic`, one
/// for each in panic. `packing` is that of `PressureSettings`.
std::vector<kernels::Profile> profiles_of(const Crowds& crowds, double packing, bool may_panic);

inline int first_panic_profile(const Crowds& crowds) {
  return kernels::profile_number(static_cast<int>(crowds.size()), false);
}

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
