#pragma once

// Poses a `RiggedCharacter` on the host.

#include <glm/glm.hpp>
#include <glm/gtc/quaternion.hpp>
#include <vector>

#include "throng/character.hpp"

namespace throng::figure {

inline glm::vec3 to_vector(const std::array<float, 3>& a) { return {a[0], a[1], a[2]}; }

/// A turn, and then a move.
struct Rigid {
  glm::vec3 move = {0, 0, 0};
  glm::quat turn = {1, 0, 0, 0};

  [[nodiscard]] glm::vec3 of(glm::vec3 point) const { return move + turn * point; }
  [[nodiscard]] Rigid of(const Rigid& first) const { return {of(first.move), turn * first.turn}; }
  [[nodiscard]] Rigid inverse() const {
    return {glm::conjugate(turn) * -move, glm::conjugate(turn)};
  }
};

/// Each joint in the frame of its parent.
using Pose = std::vector<Rigid>;

/// A `share` beyond 1 exaggerates.
Pose mix(const Pose& from, const Pose& to, float share);
Pose walk_pose(const RiggedCharacter& character, float phase);
/// The mean of the walk, in which the legs are together.
Pose standing_pose(const RiggedCharacter& character);

struct SkinPoint {
  glm::vec3 point, normal;
};
std::vector<SkinPoint> skinned(const RiggedCharacter& character, const Pose& pose);

}  // namespace throng::figure
