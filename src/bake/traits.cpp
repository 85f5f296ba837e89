#include "bake/traits.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/maths/random.hpp"
#include "scene/limits.hpp"

namespace throng::bake {
namespace {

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

}  // namespace

kernels::Profile profile_of(const scene::Crowd& crowd, bool pushes) {
  const scene::HidacSettings& hidac = crowd.hidac;
  return {
      .radius = static_cast<float>(crowd.radius),
      .personal_space = pushes ? 0 : static_cast<float>(crowd.personal_space),
      .overtaking = overtaking_for(hidac.queue_width),
      .time_gap = static_cast<float>(hidac.time_gap) * (pushes ? 0.4F : 1),
      .shuffle_speed = pushes ? 0.8F : 0.3F,
      .press = pushes ? 0.1F : 0.08F,
      .stops = hidac.stopping_rule ? 1 : 0,
      .waits = hidac.waiting_rule && !pushes ? 1 : 0,
      .right_preference = hidac.right_preference ? 1.0F : 0.0F,
  };
}

bool pushes(const scene::Crowd& crowd, std::uint64_t seed, int id) {
  return kernels::random_unit(seed, kernels::Purpose::pusher, id, 0) < crowd.pushers;
}

float draw_speed(const scene::Speed& speed, std::uint64_t seed, int id) {
  // Twelve uniform numbers add up to a normal one without the library's logarithm.
  double deviations = 0;
  for (int draw = 0; speed.sd > 0 && (draw == 0 || std::abs(deviations) > 2.5);) {
    deviations = -6;
    for (const int end = draw + 12; draw < end; ++draw) {
      deviations += kernels::random_unit(seed, kernels::Purpose::speed, id, draw);
    }
  }
  return static_cast<float>(std::clamp(speed.mean + speed.sd * deviations, scene::limits::min_speed,
                                       scene::limits::max_speed));
}

}  // namespace throng::bake
