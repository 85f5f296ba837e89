#include "viewer/window/rig.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "viewer/geometry.hpp"

namespace throng::viewer {
namespace {

constexpr float pi = std::numbers::pi_v<float>;

}  // namespace

Rig::Orbit Rig::Orbit::of(const View& view) {
  const glm::vec3 back = -view.ahead();
  const glm::vec3 right = view.right();
  return {view.target, std::atan2(-right.x, right.y), std::asin(std::clamp(back.z, -1.0F, 1.0F)),
          glm::distance(view.eye, view.target), view.focal_length};
}

View Rig::Orbit::view() const {
  const glm::vec3 back(glm::vec2(std::cos(direction), std::sin(direction)) * std::cos(elevation),
                       std::sin(elevation));
  constexpr float lowest = 0.2F;
  glm::vec3 eye = target + distance * back;
  eye.z = std::max(eye.z, lowest);
  return {eye, target, focal_length};
}

Rig::Rig(const SceneInfo& scene, const ShotOptions& options) {
  frame_world(scene, options.size);
  if (const Camera* camera = choose_camera(scene, options.camera)) {
    choose(Mode::shot, static_cast<std::size_t>(camera - scene.set.cameras.data()));
  }
  update(scene, 0, {});
}

void Rig::choose(Mode mode, std::size_t shot) {
  if (mode == Mode::orbit && (mode_ == Mode::follow || mode_ == Mode::shot))
    orbit_ = Orbit::of(view_);
  if (mode == Mode::follow) behind_ = {{}, pi, 0.38F, 6.5F, 35};
  if (mode == Mode::eye) behind_ = {{}, pi, 0.08F, 1, 24};
  course_.reset();
  mode_ = mode;
  shot_ = shot;
}

void Rig::frame_world(const SceneInfo& scene, Size size) {
  orbit_ = Orbit::of(figure::overview(scene, size));
  top_ = Orbit::of(figure::plan_view(scene, size));
  if (mode_ != Mode::top) mode_ = Mode::orbit;
}

Rig::Orbit& Rig::steered() {
  if (mode_ == Mode::shot) choose(Mode::orbit);
  if (mode_ == Mode::follow || mode_ == Mode::eye) return behind_;
  return mode_ == Mode::top ? top_ : orbit_;
}

void Rig::turn(glm::vec2 move) {
  constexpr float radians_per_pixel = 0.005F, steepest = 1.55F;
  if (mode_ == Mode::top) return;
  Orbit& orbit = steered();
  orbit.direction -= move.x * radians_per_pixel;
  orbit.elevation = std::clamp(orbit.elevation + move.y * radians_per_pixel,
                               mode_ == Mode::eye ? -1.0F : -0.1F, steepest);
}

void Rig::pan(glm::vec2 move, Size size) {
  if (mode_ == Mode::follow || mode_ == Mode::eye) return;
  Orbit& orbit = steered();
  const View view = orbit.view();
  const glm::vec3 right = view.right();
  const glm::vec3 onward(-right.y, right.x, 0);
  const float foreshortening = std::max(std::sin(orbit.elevation), 0.25F);
  orbit.target += (onward * (move.y / foreshortening) - right * move.x) *
                  (orbit.distance / view.magnification(size));
}

void Rig::zoom(float notches) {
  const float factor = std::pow(0.85F, notches);
  Orbit& orbit = steered();
  if (mode_ == Mode::eye) {
    orbit.focal_length = std::clamp(orbit.focal_length / factor, 12.0F, 200.0F);
  } else {
    orbit.distance = std::clamp(orbit.distance * factor, 1.5F, 60'000.0F);
  }
}

void Rig::update(const SceneInfo& scene, double time, const std::optional<Instance>& person) {
  const bool rides = mode_ == Mode::follow || mode_ == Mode::eye;
  if ((rides && !person) || (mode_ == Mode::shot && shot_ >= scene.set.cameras.size()))
    choose(Mode::orbit);
  const double elapsed = std::abs(time - std::exchange(time_, time));
  if (mode_ == Mode::shot) {
    view_ = figure::view_at(scene.set.cameras[shot_], time, scene.origin);
  } else if (rides && person) {
    // The camera must not twitch with every glance.
    const double lag = mode_ == Mode::eye ? 0.35 : 1.5;
    const glm::vec2 facing(person->facing_x, person->facing_y);
    course_ =
        glm::mix(facing, course_.value_or(facing), static_cast<float>(std::exp(-elapsed / lag)));
    Orbit orbit = behind_;
    orbit.target = {
        person->x, person->y,
        ground_height(scene, {person->x, person->y}) + (mode_ == Mode::eye ? 1.62F : 1.1F)};
    orbit.direction += std::atan2(course_->y, course_->x);
    view_ = orbit.view();
    if (mode_ == Mode::eye)
      view_ = {view_.target, view_.target + view_.ahead(), view_.focal_length};
  } else {
    view_ = (mode_ == Mode::top ? top_ : orbit_).view();
  }
}

}  // namespace throng::viewer
