#include "bake/traits.hpp"

#include <algorithm>
#include <cmath>

#include "base/limits.hpp"
#include "kernels/maths/random.hpp"

namespace throng::bake {
namespace {

/// Eq. 4 of Narain et al. 2009, as an area for each person.
double area_at_limit(double radius, double packing) {
  return std::sqrt(3.0) * (2 * radius) * (2 * radius) / (2 * packing);
}

/// Normal, and within `most_deviations` of 0. Twelve uniform numbers add up to one without the
/// library's logarithm.
double draw_deviations(std::uint64_t seed, kernels::Purpose purpose, int id, int first) {
  double deviations = 0;
  for (int next = first; next == first || std::abs(deviations) > most_deviations;) {
    deviations = -6;
    for (const int end = next + 12; next < end; ++next) {
      deviations += kernels::random_unit(seed, purpose, id, next);
    }
  }
  return deviations;
}

enum class Manner { polite, pushing, panicked };

kernels::Profile profile_of(const scene::Crowd& crowd, double packing, Manner manner) {
  const kernels::ModelInfo& model = crowd.model_info();
  kernels::Profile profile{};
  profile.model = kernels::model_key(model.name);
  profile.radius = static_cast<float>(crowd.radius);
  profile.carried = crowd.feels_pressure() ? 1 : 0;
  profile.bulk = static_cast<float>(area_at_limit(crowd.radius, packing) /
                                    kernels::square(kernels::cell_size));
  model.fill({crowd.values_in(model.table), crowd.radius, crowd.personal_space,
              manner != Manner::polite, manner == Manner::panicked, crowd.formation.has_value()},
             profile);
  return profile;
}

}  // namespace

std::vector<kernels::Profile> profiles_of(const Crowds& crowds, double packing, bool may_panic) {
  std::vector<kernels::Profile> profiles;
  for (const scene::Crowd& crowd : crowds) {
    profiles.push_back(profile_of(crowd, packing, Manner::polite));
    profiles.push_back(profile_of(crowd, packing, Manner::pushing));
  }
  if (may_panic) {
    for (const scene::Crowd& crowd : crowds) {
      profiles.push_back(profile_of(crowd, packing, Manner::panicked));
    }
  }
  return profiles;
}

bool pushes(double share, const scene::Mindset& mindset, std::uint64_t seed, int id) {
  constexpr double rude = 0.25;
  return kernels::random_unit(seed, kernels::Purpose::pusher, id, 0) < share ||
         (mindset.personality &&
          draw(mindset.personality->politeness, seed, id, Trait::politeness) < rude);
}

double draw(const scene::Spread& spread, std::uint64_t seed, int id, Trait trait) {
  const int first = static_cast<int>(trait) << 16;
  if (spread.sd > 0) {
    return std::clamp(
        spread.mean + spread.sd * draw_deviations(seed, kernels::Purpose::personality, id, first),
        spread.low, spread.high);
  }
  return spread.low + (spread.high - spread.low) *
                          kernels::random_unit(seed, kernels::Purpose::personality, id, first);
}

Traits draw_traits(const scene::Mindset& mindset, std::uint64_t seed, int id) {
  const scene::Personality given = mindset.personality.value_or(scene::Personality{});
  return {draw(given.patience, seed, id, Trait::patience),
          draw(given.panic, seed, id, Trait::panic),
          draw(given.mobility, seed, id, Trait::mobility),
          draw(given.reaction, seed, id, Trait::reaction),
          draw(given.talkative, seed, id, Trait::talkative)};
}

float draw_speed(const scene::Speed& speed, std::uint64_t seed, int id) {
  const double deviations =
      speed.sd > 0 ? draw_deviations(seed, kernels::Purpose::speed, id, 0) : 0;
  return static_cast<float>(
      std::clamp(speed.mean + speed.sd * deviations, limits::min_speed, limits::max_speed));
}

}  // namespace throng::bake
