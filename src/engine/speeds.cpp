#include "engine/speeds.hpp"

#include <algorithm>

#include "kernels/features/pressure/carry.hpp"
#include "kernels/stages/direct.hpp"
#include "kernels/stages/separate.hpp"

namespace throng::engine {
namespace {

float largest_radius(const bake::Baked& scene) {
  float radius = 0;
  for (const kernels::Profile& profile : scene.people.profiles) {
    radius = std::max(radius, profile.radius);
  }
  return radius;
}

double longest_move(const bake::Baked& scene, float speed) {
  for (const kernels::March& march : scene.routes.marches) {
    speed = std::max(speed, std::min(kernels::fastest_march * march.pace, kernels::fastest_walk));
  }
  for (const kernels::Profile& profile : scene.people.profiles) {
    speed = std::max(speed, profile.max_speed);
  }
  speed = std::max(speed, scene.people.roster.fastest(scene.minds.period > 0));
  speed *= scene.streets.has_groups ? 1.3F : 1;
  speed += kernels::fastest_push + (scene.pressure ? kernels::pressure::fastest_carry : 0);
  // Sliding off a wall can add up to a radius.
  return largest_radius(scene) + speed * scene.info.time_step;
}

}  // namespace

void allow_for_speed(const bake::Baked& scene, float speed, kernels::Step& step) {
  step.largest_radius = largest_radius(scene);
  step.longest_move = static_cast<float>(longest_move(scene, speed));
  const bool is_near = 2 * step.largest_radius + step.longest_move <= kernels::sight_of_walls;
  step.sources.rings = scene.movers.movers.empty() && is_near ? 1 : kernels::max_rings;
}

}  // namespace throng::engine
