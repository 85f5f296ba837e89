#pragma once

#include <optional>

#include "throng/frame.hpp"
#include "viewer/play/camera.hpp"

namespace throng::viewer {

/// The window's camera.
class Rig {
 public:
  /// `follow` and `eye` ride with the selected person. `shot` is one of the scene's cameras.
  enum class Mode { orbit, top, follow, eye, shot };

  /// Starts as `choose_camera` says.
  Rig(const SceneInfo& scene, const ShotOptions& options);

  [[nodiscard]] Mode mode() const { return mode_; }
  [[nodiscard]] std::size_t shot() const { return shot_; }
  /// As of the last `update`.
  [[nodiscard]] const View& view() const { return view_; }

  void choose(Mode mode, std::size_t shot = 0);
  void frame_world(const SceneInfo& scene, Size size);

  /// By a move of the pointer, in pixels. Each takes over from one of the scene's cameras.
  void turn(glm::vec2 move);
  void pan(glm::vec2 move, Size size);
  void zoom(float notches);

  /// Falls back to `orbit` once there is nobody to ride with, or the camera has gone.
  void update(const SceneInfo& scene, double time, const std::optional<Instance>& person);

 private:
  struct Orbit {
    glm::vec3 target = {};
    float direction = 0, elevation = 0;  ///< Of the eye, from the target. Radians.
    float distance = 1, focal_length = 35;

    static Orbit of(const View& view);
    [[nodiscard]] View view() const;
  };

  Orbit& steered();

  Mode mode_ = Mode::orbit;
  std::size_t shot_ = 0;
  Orbit orbit_, top_;
  Orbit behind_;                     ///< Its direction counts from the person's.
  std::optional<glm::vec2> course_;  ///< Their facing, smoothed.
  double time_ = 0;
  View view_;
};

}  // namespace throng::viewer
