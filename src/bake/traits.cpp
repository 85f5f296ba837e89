#include "bake/traits.hpp"

#include <algorithm>
#include <cmath>

#include "base/limits.hpp"
#include "kernels/maths/random.hpp"
#include "scene/range.hpp"

namespace throng::bake {
namespace {

static_assert(limits::orca_neighbours <= kernels::most_orca_neighbours);
// Markers in a cell that lists no wall are not tested for sight.
static_assert(static_cast<float>(scene::ranges::marker_range.high) <= kernels::sight_of_walls);

float overtaking_for(scene::QueueWidth width) {
  switch (width) {
    case scene::QueueWidth::narrow:
      return 0.15F;
    case scene::QueueWidth::medium:
      return 0.7F;
    case scene::QueueWidth::wide:
      break;
  }
  return 1.0F;
}

kernels::Model model_of(const scene::Crowd& crowd) {
  const std::vector<std::string> names = scene::model_names();
  return static_cast<kernels::Model>(std::ranges::find(names, crowd.model) - names.begin());
}

/// What a model's people are like unless the scene says otherwise.
struct Manners {
  double space = 0.05, time_gap = 0.65;
  float shuffle_speed = 0.3F, press = 0.08F;
};

Manners manners_of(kernels::Model model, double radius) {
  switch (model) {
    case kernels::aggregate_model:
      return {.space = radius / 2};  // Pairs part to 1.25 times the distance at which they touch.
    case kernels::orca_model:
      return {.space = 0};
    case kernels::biocrowds_model:
      return {.space = 0.06};
    case kernels::natural_model:
      return {.space = 0.13, .time_gap = 0.55, .shuffle_speed = 0.48F, .press = 0.11F};
    case kernels::hidac_model:
    case kernels::city_model:
      break;
  }
  return {};
}

/// Eq. 4 of Narain et al. 2009, as an area for each person.
double area_at_limit(double radius, double packing) {
  return std::sqrt(3.0) * (2 * radius) * (2 * radius) / (2 * packing);
}

/// Normal, and within 2.5 of 0. Twelve uniform numbers add up to one without the library's
/// logarithm.
double draw_deviations(std::uint64_t seed, kernels::Purpose purpose, int id, int first) {
  double deviations = 0;
  for (int next = first; next == first || std::abs(deviations) > 2.5;) {
    deviations = -6;
    for (const int end = next + 12; next < end; ++next) {
      deviations += kernels::random_unit(seed, purpose, id, next);
    }
  }
  return deviations;
}

}  // namespace

kernels::Profile profile_of(const scene::Spec& spec, const scene::Crowd& crowd, bool pushes) {
  const scene::HidacSettings& hidac = crowd.hidac;
  const kernels::Model model = model_of(crowd);
  const Manners usual = manners_of(model, crowd.radius);
  const double space = crowd.personal_space.value_or(usual.space);
  const bool rigid = model == kernels::biocrowds_model && crowd.biocrowds.bodies;
  return {
      .model = model,
      .radius = static_cast<float>(crowd.radius),
      .personal_space = pushes ? 0 : static_cast<float>(space),
      .overtaking = overtaking_for(crowd.formation ? scene::QueueWidth::narrow : hidac.queue_width),
      .time_gap = static_cast<float>(hidac.time_gap.value_or(usual.time_gap)) * (pushes ? 0.4F : 1),
      .shuffle_speed = pushes ? 0.8F : usual.shuffle_speed,
      .press = pushes ? 0.1F : usual.press,
      .stops = hidac.stopping_rule ? 1 : 0,
      .waits = hidac.waiting_rule && !pushes ? 1 : 0,
      .right_preference = hidac.right_preference ? 1.0F : 0.0F,
      .carried = crowd.feels_pressure() ? 1 : 0,
      .bulk = static_cast<float>(area_at_limit(crowd.radius, spec.pressure.packing) /
                                 kernels::square(kernels::cell_size)),
      .separates = model == kernels::aggregate_model && crowd.aggregate.separation ? 1 : 0,
      .seeks_lanes = model == kernels::aggregate_model && crowd.aggregate.lane_seeking ? 1 : 0,
      .neighbours = crowd.orca.neighbours,
      .range = static_cast<float>(crowd.orca.range),
      .horizon = static_cast<float>(crowd.orca.horizon),
      .wall_horizon = static_cast<float>(crowd.orca.wall_horizon),
      .max_speed = static_cast<float>(crowd.orca.max_speed),
      .rigid = rigid ? 1 : 0,
      .gives_way = model == kernels::biocrowds_model && crowd.biocrowds.give_way ? 1 : 0,
      .marker_range = static_cast<float>(crowd.biocrowds.range),
      .stride_time = static_cast<float>(crowd.biocrowds.stride_time),
      .random = static_cast<float>(crowd.biocrowds.random),
      .streams = model == kernels::city_model && crowd.streams ? 1 : 0,
  };
}

bool pushes(const scene::Crowd& crowd, std::uint64_t seed, int id) {
  constexpr double rude = 0.25;
  return kernels::random_unit(seed, kernels::Purpose::pusher, id, 0) < crowd.pushers ||
         (crowd.mindset.personality &&
          draw(crowd.mindset.personality->politeness, seed, id, Trait::politeness) < rude);
}

kernels::Profile panic_profile_of(const scene::Spec& spec, const scene::Crowd& crowd) {
  kernels::Profile profile = profile_of(spec, crowd, true);
  profile.shuffle_speed = 1.0F;
  profile.press = 0.12F;
  profile.stops = 0;
  return profile;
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
