#pragma once

// The viewer's built-in character, with a skeleton in place of its shader.

#include <optional>

#include "export/mesh.hpp"
#include "viewer/draw/character.hpp"
#include "viewer/draw/skinning.hpp"

namespace throng::exports {

/// What a pose follows from. The feet are in the body's frame, for someone of the character's size.
struct Gait {
  float phase = 0, speed = 0;
  glm::vec2 left = {0, 0.1F}, right = {0, -0.1F};
};

class Mannequin {
 public:
  static constexpr int outfits = 12;

  Mannequin();

  /// It has no `walk`.
  [[nodiscard]] const RiggedCharacter& character() const { return character_; }
  /// Sets the colours, and the corners of the parts that are worn. `tint` covers the clothes.
  void dress(int outfit, std::optional<Colour> tint, Mesh& mesh) const;
  [[nodiscard]] viewer::Pose pose(const Gait& gait) const;

 private:
  RiggedCharacter character_;
  std::vector<viewer::Material> materials_;  ///< By vertex.
};

}  // namespace throng::exports
