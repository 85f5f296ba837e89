#include "figure/skinning.hpp"

namespace throng::figure {
namespace {

Pose to_pose(const RiggedCharacter::Pose& stored) {
  Pose pose;
  for (const auto& [move, turn] : stored)
    pose.push_back({to_vector(move), {turn[3], turn[0], turn[1], turn[2]}});
  return pose;
}

}  // namespace

Pose mix(const Pose& from, const Pose& to, float share) {
  Pose pose;
  for (std::size_t k = 0; k < from.size(); ++k) {
    pose.push_back({glm::mix(from[k].move, to[k].move, share),
                    glm::normalize(glm::slerp(from[k].turn, to[k].turn, share))});
  }
  return pose;
}

Pose walk_pose(const RiggedCharacter& character, float phase) {
  const std::size_t count = character.walk.size();
  const float place = glm::fract(phase) * static_cast<float>(count);
  const auto before = static_cast<std::size_t>(place);
  return mix(to_pose(character.walk[before % count]), to_pose(character.walk[(before + 1) % count]),
             glm::fract(place));
}

Pose standing_pose(const RiggedCharacter& character) {
  Pose mean = to_pose(character.walk.front());
  for (std::size_t k = 1; k < character.walk.size(); ++k)
    mean = mix(mean, to_pose(character.walk[k]), 1 / static_cast<float>(k + 1));
  // Straight legs reach further down than those of a stride.
  float lowest = INFINITY;
  for (const SkinPoint& vertex : skinned(character, mean))
    lowest = std::min(lowest, vertex.point.z);
  for (std::size_t k = 0; k < mean.size(); ++k)
    mean[k].move.z -= character.joints[k].parent < 0 ? lowest : 0;
  return mean;
}

std::vector<SkinPoint> skinned(const RiggedCharacter& character, const Pose& pose) {
  Pose placed = pose;
  for (std::size_t k = 0; k < placed.size(); ++k) {
    if (const int parent = character.joints[k].parent; parent >= 0)
      placed[k] = placed[static_cast<std::size_t>(parent)].of(pose[k]);
  }
  std::vector<SkinPoint> skin;
  for (const RiggedCharacter::Vertex& vertex : character.vertices) {
    SkinPoint sum{{0, 0, 0}, {0, 0, 1e-6F}};
    for (std::size_t k = 0; k < vertex.joints.size(); ++k) {
      const Rigid& joint = placed[vertex.joints[k]];
      const glm::vec3 pivot = to_vector(character.joints[vertex.joints[k]].point);
      sum.point += vertex.weights[k] * joint.of(to_vector(vertex.point) - pivot);
      sum.normal += vertex.weights[k] * (joint.turn * to_vector(vertex.normal));
    }
    skin.push_back({sum.point, glm::normalize(sum.normal)});
  }
  return skin;
}

}  // namespace throng::figure
