#include "figure/mannequin.hpp"

#include <map>

namespace throng::figure {
namespace {

// The joints. Those of the right side follow the five of the left.
constexpr std::size_t hips = 0, chest = 1, head = 2;
constexpr std::size_t upper_arm = 3, forearm = 4, thigh = 5, shin = 6, foot = 7, per_side = 5;

// As in viewer/shaders/pose.glsl. Metres.
constexpr float hip_height = 0.93F, half_hips = 0.088F, half_leg = 0.43F, ankle_height = 0.07F;
constexpr float reach = 0.48F;

std::size_t on_side(std::size_t joint, float side) { return joint + (side > 0 ? 0 : per_side); }

std::vector<RiggedCharacter::Joint> skeleton() {
  std::vector<RiggedCharacter::Joint> joints{{"hips", -1, {0, 0, hip_height}},
                                             {"chest", hips, {0, 0, 1.1F}},
                                             {"head", chest, {0, 0, 1.52F}}};
  for (const float side : {1.0F, -1.0F}) {
    const auto add = [&](const char* name, std::size_t parent, float y, float z) {
      joints.push_back({(side > 0 ? "left_" : "right_") + std::string(name),
                        static_cast<int>(parent),
                        {0, side * y, z}});
    };
    add("upper_arm", chest, 0.192F, 1.42F);
    add("forearm", on_side(upper_arm, side), 0.192F, 1.14F);
    add("thigh", hips, half_hips, hip_height);
    add("shin", on_side(thigh, side), half_hips, hip_height - half_leg);
    add("foot", on_side(shin, side), half_hips, ankle_height);
  }
  return joints;
}

RiggedCharacter::Vertex bound(const MannequinVertex& vertex) {
  const glm::vec3 point = vertex.point;
  const auto between = [&](std::size_t first, std::size_t second, float share) {
    return RiggedCharacter::Vertex{{point.x, point.y, point.z},
                                   {vertex.normal.x, vertex.normal.y, vertex.normal.z},
                                   {static_cast<std::uint16_t>(share < 1 ? first : 0),
                                    static_cast<std::uint16_t>(share > 0 ? second : 0), 0, 0},
                                   {1 - share, share, 0, 0}};
  };
  const auto own = [&](std::size_t joint) { return on_side(joint, vertex.side); };
  switch (vertex.part) {
    case Part::head:
      return between(head, hips, 0);
    case Part::arm:
      return between(own(upper_arm), own(forearm), vertex.bend);
    case Part::leg:
      return between(own(thigh), own(shin), vertex.bend);
    case Part::foot:
      return between(own(foot), hips, 0);
    case Part::hem:
      return between(hips, on_side(thigh, point.y),
                     vertex.bend * std::min(0.75F, 12 * std::abs(point.y)));
    case Part::trunk:
      break;
  }
  return between(hips, chest, glm::smoothstep(0.95F, 1.4F, point.z));
}

glm::quat pitch(float angle) { return glm::angleAxis(angle, glm::vec3(0, 1, 0)); }
glm::quat yaw(float angle) { return glm::angleAxis(angle, glm::vec3(0, 0, 1)); }

/// The ankle. A foot rolls on its ball behind the body, and on its heel in front.
Rigid ankle_of(const Gait& gait, float side, float run) {
  const glm::vec2 at = side > 0 ? gait.left : gait.right;
  const float swing = (gait.phase < 0.5F) == (side < 0) ? glm::fract(2 * gait.phase) : 0;
  const float beyond = std::max(glm::length(at) - reach, 0.0F);
  const float lift = std::sin(glm::pi<float>() * swing) *
                     (0.02F + 0.03F * std::min(gait.speed, 1.5F) + run * (0.36F - 0.33F * swing));
  const glm::vec3 sole(at * (1 - 0.8F * beyond / (reach + beyond)), lift + 0.35F * beyond);
  const float roll =
      glm::clamp(2 * (-sole.x - 0.1F), 0.0F, 0.9F) - 1.1F * std::max(sole.x - 0.14F, 0.0F);
  const glm::vec3 pivot(roll > 0 ? 0.13F : -0.06F, 0, 0);
  return {sole + pivot + pitch(roll) * (glm::vec3(0, 0, ankle_height) - pivot), pitch(roll)};
}

Rigid bone(glm::vec3 from, glm::vec3 to, glm::vec3 sideways) {
  const glm::vec3 along = glm::normalize(from - to);
  return {from, glm::quat_cast(glm::mat3(glm::cross(sideways, along), sideways, along))};
}

}  // namespace

Mannequin::Mannequin() {
  character_.joints = skeleton();
  const MannequinMesh mesh = mannequin_mesh(0);
  // A vertex has one colour, so it is split where materials meet.
  std::map<std::pair<std::uint16_t, Material>, std::uint32_t> known;
  for (std::size_t corner = 0; corner < mesh.indices.size(); ++corner) {
    const Material material = mesh.vertices[mesh.indices[corner / 3 * 3 + 2]].material;
    const auto [entry, is_new] = known.try_emplace({mesh.indices[corner], material},
                                                   static_cast<std::uint32_t>(known.size()));
    if (is_new) {
      character_.vertices.push_back(bound(mesh.vertices[mesh.indices[corner]]));
      materials_.push_back(material);
    }
    character_.corners.push_back(entry->second);
  }
}

Pose Mannequin::pose(const Gait& gait) const {
  const float run = glm::smoothstep(1.9F, 2.7F, gait.speed);
  const std::array ankles{ankle_of(gait, 1, run), ankle_of(gait, -1, run)};
  const float stride = ankles[0].move.x - ankles[1].move.x;
  const float lean = 0.025F * std::min(gait.speed, 3.0F) + 0.1F * run;

  // The hips sink until both legs reach.
  glm::vec3 pelvis(0, 0.018F * (1 - 0.6F * run) * std::sin(glm::two_pi<float>() * gait.phase),
                   hip_height - 0.004F - 0.03F * run);
  for (const Rigid& ankle : ankles) {
    const float across = std::abs(ankle.move.y - pelvis.y) - half_hips;
    const float height2 =
        3.98F * half_leg * half_leg - ankle.move.x * ankle.move.x - across * across;
    pelvis.z = std::min(pelvis.z, ankle.move.z + std::sqrt(std::max(height2, 0.3F)));
  }

  // First in the body's frame.
  const std::vector<RiggedCharacter::Joint>& joints = character_.joints;
  Pose pose(joints.size());
  const auto attach = [&](std::size_t joint, glm::quat turn) {
    const auto parent = static_cast<std::size_t>(joints[joint].parent);
    pose[joint] = pose[parent].of(
        Rigid{to_vector(joints[joint].point) - to_vector(joints[parent].point), turn});
  };
  pose[hips] = {pelvis, yaw(-0.1F * stride)};
  attach(chest, pitch(lean) * yaw(0.23F * stride));
  attach(head, yaw(-0.13F * stride) * pitch(-0.7F * lean));
  for (const float side : {1.0F, -1.0F}) {
    const float swing = -side * stride * (0.47F + 0.25F * run) - 0.2F * run - 0.04F;
    attach(on_side(upper_arm, side),
           glm::angleAxis(0.1F * side, glm::vec3(1, 0, 0)) * pitch(-swing));
    attach(on_side(forearm, side), pitch(-0.3F - 0.7F * std::max(swing, 0.0F) - 1.25F * run));

    attach(on_side(thigh, side), {1, 0, 0, 0});
    const Rigid& ankle = ankles[side > 0 ? 0 : 1];
    const glm::vec3 hip = pose[on_side(thigh, side)].move;
    const glm::vec3 span = hip - ankle.move;
    const glm::vec3 sideways = glm::normalize(glm::cross(span, glm::vec3(1, 0, 0)));
    const float slack = std::sqrt(std::max(half_leg * half_leg - glm::dot(span, span) / 4, 0.0F));
    const glm::vec3 knee = hip - span / 2.0F + slack * glm::normalize(glm::cross(sideways, span));
    pose[on_side(thigh, side)] = bone(hip, knee, sideways);
    attach(on_side(shin, side),
           glm::conjugate(pose[on_side(thigh, side)].turn) * bone(knee, ankle.move, sideways).turn);
    attach(on_side(foot, side), glm::conjugate(pose[on_side(shin, side)].turn) * ankle.turn);
  }
  for (std::size_t joint = pose.size() - 1; joint > hips; --joint)
    pose[joint] = pose[static_cast<std::size_t>(joints[joint].parent)].inverse().of(pose[joint]);
  return pose;
}

}  // namespace throng::figure
