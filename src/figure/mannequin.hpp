#pragma once

// The built-in character with a skeleton, which moves as viewer/shaders/pose.glsl has it.

#include "figure/mannequin_mesh.hpp"
#include "figure/skinning.hpp"

namespace throng::figure {

/// What a pose follows from. The feet are in the body's frame, for someone of the character's size.
struct Gait {
  float phase = 0, speed = 0;
  glm::vec2 left = {0, 0.1F}, right = {0, -0.1F};
};

class Mannequin {
 public:
  Mannequin();

  /// It has no `walk`.
  [[nodiscard]] const RiggedCharacter& character() const { return character_; }
  /// By vertex.
  [[nodiscard]] const std::vector<Material>& materials() const { return materials_; }
  [[nodiscard]] Pose pose(const Gait& gait) const;

 private:
  RiggedCharacter character_;
  std::vector<Material> materials_;
};

}  // namespace throng::figure
