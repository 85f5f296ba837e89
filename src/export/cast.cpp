#include "export/cast.hpp"

#include "kernels/stages/footwork.hpp"
#include "viewer/palette.hpp"

namespace throng::exports {
namespace {

using viewer::Pose;
using viewer::to_vector;

/// Metres a second. Each serves the speeds that are nearest to it, down to the last number.
constexpr std::array<float, Cast::paces> pace_speeds{0.45F, 0.95F, 1.4F, 3};
constexpr float least_walk = 0.15F;

/// As `chances` in viewer/shaders/scene.glsl.
glm::vec4 chances(std::int32_t id, std::uint32_t purpose) {
  std::uint32_t word = static_cast<std::uint32_t>(id) * 8 + purpose + 0x9E3779B9U;
  word = (word ^ word >> 16) * 0x7FEB352DU;
  word = (word ^ word >> 15) * 0x846CA68BU;
  return glm::unpackUnorm4x8(word ^ word >> 16);
}

float stride_at(float speed) { return speed / kernels::cadence(speed); }

/// Of someone who walks straight on.
Gait steady_gait(float phase, float speed) {
  const auto foot = [&](float own_phase, float side) {
    const float swung = 1 - kernels::swing_to_go(std::max(2 * own_phase - 1, 0.0F));
    return glm::vec2(stride_at(speed) * (0.25F - own_phase + swung), side * kernels::half_stance);
  };
  return {phase, speed, foot(phase, 1), foot(glm::fract(phase + 0.5F), -1)};
}

}  // namespace

Cast::Cast(const SceneInfo& scene, const Space& space) : set_(scene.set), space_(space) {
  if (set_.character) {
    standing_ = viewer::standing_pose(*set_.character);
    stature_ = 0;
    for (const viewer::SkinPoint& vertex : viewer::skinned(*set_.character, standing_))
      stature_ = std::max(stature_, vertex.point.z / 1.75F);
  }
  tints_.resize(set_.tints.empty() ? 0 : static_cast<std::size_t>(scene.people));
  for (std::size_t k = 0; k < set_.tints.size(); ++k) {
    for (const std::int32_t id : set_.tints[k].ids)
      tints_[static_cast<std::size_t>(id)] = static_cast<int>(k) + 1;
  }
}

const RiggedCharacter& Cast::character() const {
  return set_.character ? *set_.character : mannequin_.character();
}

Cast::Look Cast::look_of(std::int32_t id) const {
  return {set_.character ? 0 : static_cast<int>(chances(id, 2).y * 0.999F * Mannequin::outfits),
          tints_.empty() ? 0 : tints_[static_cast<std::size_t>(id)]};
}

float Cast::size_of(std::int32_t id) const {
  // As `figure_of` in viewer/shaders/figure.glsl.
  constexpr float mean = 0.975F;
  const glm::vec4 body = chances(id, 0);
  const float size = (body.x < 0.5F ? 1.01F : 0.94F) + 0.085F * (body.y + body.z - 1);
  return std::round(100 * (set_.character ? size / mean : size)) / 100;
}

int Cast::page_of(const Person& person) {
  const float speed = std::hypot(person.vx, person.vy);
  if (person.activity == Activity::fallen) return 1;
  if (speed < least_walk) return 0;
  const auto pace =
      std::ranges::min_element(pace_speeds, {}, [&](float own) { return std::abs(own - speed); }) -
      pace_speeds.begin();
  return 2 + static_cast<int>(phases * pace + std::lround(person.gait_phase * phases) % phases);
}

Mesh Cast::mesh(Look look) const {
  Mesh mesh;
  for (const RiggedCharacter::Vertex& vertex : character().vertices) {
    mesh.points.emplace_back(space_.length(to_vector(vertex.point)));
    mesh.normals.emplace_back(space_.way(to_vector(vertex.normal)));
  }
  const auto tint =
      look.second > 0 ? std::optional(set_.tints[static_cast<std::size_t>(look.second - 1)].colour)
                      : std::nullopt;
  if (!set_.character) {
    mannequin_.dress(look.first, tint, mesh);
    return mesh;
  }
  mesh.corners = character().corners;
  for (const RiggedCharacter::Vertex& vertex : character().vertices) {
    const glm::vec3 own = viewer::linear(vertex.colour);
    mesh.colours.push_back(
        tint ? viewer::linear(*tint) * (0.35F + 0.65F * (own.r + own.g + own.b) / 3) : own);
  }
  return mesh;
}

Mesh Cast::page(int number) const {
  const int step = std::max(number - 2, 0);
  const Gait gait = number < 2
                        ? Gait{}
                        : steady_gait(static_cast<float>(step % phases) / phases,
                                      pace_speeds.at(static_cast<std::size_t>(step / phases)));
  Mesh mesh;
  for (const auto& [point, normal] : viewer::skinned(character(), pose(gait, 1, number == 1))) {
    mesh.points.emplace_back(space_.length(point));
    mesh.normals.emplace_back(space_.way(normal));
  }
  return mesh;
}

Pose Cast::pose(const Gait& gait, float size, bool has_fallen) const {
  constexpr float widest_swing = 1.4F;
  const Gait shown = has_fallen ? Gait{} : gait;
  Pose pose = !set_.character
                  ? mannequin_.pose(shown)
                  : viewer::mix(standing_, viewer::walk_pose(*set_.character, shown.phase),
                                std::min(stride_at(shown.speed) /
                                             (static_cast<float>(character().stride) * size),
                                         widest_swing));
  // On the back, with the head behind.
  const viewer::Rigid lying{stature_ * glm::vec3(0.93F, 0, 0.11F),
                            glm::angleAxis(-glm::half_pi<float>(), glm::vec3(0, 1, 0))};
  for (std::size_t k = 0; k < pose.size(); ++k) {
    if (has_fallen && character().joints[k].parent < 0) pose[k] = lying.of(pose[k]);
  }
  return pose;
}

Pose Cast::converted(Pose pose) const {
  for (viewer::Rigid& joint : pose) joint = {space_.length(joint.move), space_.turn(joint.turn)};
  return pose;
}

Pose Cast::pose_of(const Person& p) const {
  const float size = size_of(p.id);
  const glm::mat2 axes = glm::mat2(p.facing_x, p.facing_y, -p.facing_y, p.facing_x) / size;
  return converted(pose({p.gait_phase, std::hypot(p.vx, p.vy), glm::vec2(p.left_x, p.left_y) * axes,
                         glm::vec2(p.right_x, p.right_y) * axes},
                        size, p.activity == Activity::fallen));
}

Pose Cast::rest() const {
  const std::vector<RiggedCharacter::Joint>& joints = character().joints;
  Pose pose;
  for (const RiggedCharacter::Joint& joint : joints) {
    pose.push_back(
        {to_vector(joint.point) -
         (joint.parent < 0 ? glm::vec3(0)
                           : to_vector(joints[static_cast<std::size_t>(joint.parent)].point))});
  }
  return converted(pose);
}

bool Cast::slides(std::size_t joint) const {
  const RiggedCharacter::Joint& own = character().joints[joint];
  if (own.parent < 0) return true;
  const glm::vec3 place = to_vector(own.point) -
                          to_vector(character().joints[static_cast<std::size_t>(own.parent)].point);
  return std::ranges::any_of(character().walk, [&](const RiggedCharacter::Pose& pose) {
    return glm::distance(to_vector(pose[joint].translation), place) > 1e-4F;
  });
}

}  // namespace throng::exports
