#include "figure/poser.hpp"

#include "figure/wardrobe.hpp"
#include "kernels/stages/footwork.hpp"

namespace throng::figure {
namespace {

float stride_at(float speed) { return speed / kernels::cadence(speed); }

}  // namespace

Gait steady_gait(float phase, float speed) {
  const auto foot = [&](float own_phase, float side) {
    const float swung = 1 - kernels::swing_to_go(std::max(2 * own_phase - 1, 0.0F));
    return glm::vec2(stride_at(speed) * (0.25F - own_phase + swung), side * kernels::half_stance);
  };
  return {phase, speed, foot(phase, 1), foot(glm::fract(phase + 0.5F), -1)};
}

Poser::Poser(const Set& set) : own_(set.character) {
  if (!own_) return;
  standing_ = standing_pose(*own_);
  stature_ = 0;
  for (const SkinPoint& vertex : skinned(*own_, standing_))
    stature_ = std::max(stature_, vertex.point.z / 1.75F);
}

const RiggedCharacter& Poser::character() const { return own_ ? *own_ : mannequin_.character(); }

float Poser::size_of(std::int32_t id) const {
  return std::round(100 * (own_ ? height_of(id) / mean_height : height_of(id))) / 100;
}

Pose Poser::pose(const Gait& gait, float size, bool has_fallen) const {
  constexpr float widest_swing = 1.4F;
  const Gait shown = has_fallen ? Gait{} : gait;
  Pose pose =
      !own_ ? mannequin_.pose(shown)
            : mix(standing_, walk_pose(*own_, shown.phase),
                  std::min(stride_at(shown.speed) / (static_cast<float>(character().stride) * size),
                           widest_swing));
  // On the back, with the head behind.
  const Rigid lying{stature_ * glm::vec3(0.93F, 0, 0.11F),
                    glm::angleAxis(-glm::half_pi<float>(), glm::vec3(0, 1, 0))};
  for (std::size_t k = 0; k < pose.size(); ++k) {
    if (has_fallen && character().joints[k].parent < 0) pose[k] = lying.of(pose[k]);
  }
  return pose;
}

Pose Poser::pose_of(const Person& p) const {
  const float size = size_of(p.id);
  const glm::mat2 axes = glm::mat2(p.facing_x, p.facing_y, -p.facing_y, p.facing_x) / size;
  return pose({p.gait_phase, std::hypot(p.vx, p.vy), glm::vec2(p.left_x, p.left_y) * axes,
               glm::vec2(p.right_x, p.right_y) * axes},
              size, p.activity == Activity::fallen);
}

Pose Poser::rest() const {
  const std::vector<RiggedCharacter::Joint>& joints = character().joints;
  Pose pose;
  for (const RiggedCharacter::Joint& joint : joints) {
    pose.push_back(
        {to_vector(joint.point) -
         (joint.parent < 0 ? glm::vec3(0)
                           : to_vector(joints[static_cast<std::size_t>(joint.parent)].point))});
  }
  return pose;
}

bool Poser::slides(std::size_t joint) const {
  const RiggedCharacter::Joint& own = character().joints[joint];
  if (own.parent < 0) return true;
  const glm::vec3 place = to_vector(own.point) -
                          to_vector(character().joints[static_cast<std::size_t>(own.parent)].point);
  return std::ranges::any_of(character().walk, [&](const RiggedCharacter::Pose& pose) {
    return glm::distance(to_vector(pose[joint].translation), place) > 1e-4F;
  });
}

}  // namespace throng::figure
