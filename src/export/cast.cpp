#include "export/cast.hpp"

namespace throng::exports {
namespace {

/// Metres a second. Each serves the speeds that are nearest to it, down to the last number.
constexpr std::array<float, Cast::paces> pace_speeds{0.45F, 0.95F, 1.4F, 3};
constexpr float least_walk = 0.15F;

}  // namespace

Cast::Cast(const SceneInfo& scene, const Space& space)
    : set_(scene.set), space_(space), poser_(scene.set), tints_(scene.set.tints) {}

Cast::Look Cast::look_of(std::int32_t id) const {
  return {set_.character ? 0 : figure::outfit_of(id), tints_.of(id) + 1};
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
    mesh.points.emplace_back(space_.length(figure::to_vector(vertex.point)));
    mesh.normals.emplace_back(space_.way(figure::to_vector(vertex.normal)));
  }
  const auto tint =
      look.second > 0 ? std::optional(set_.tints[static_cast<std::size_t>(look.second - 1)].colour)
                      : std::nullopt;
  if (const figure::Mannequin* mannequin = poser_.mannequin()) {
    const std::vector<figure::Material>& materials = mannequin->materials();
    for (const figure::Material material : materials)
      mesh.colours.push_back(figure::colour_of(look.first, material, tint).value_or(glm::vec3(0)));
    for (const std::uint32_t corner : character().corners) {
      if (figure::colour_of(look.first, materials[corner], tint)) mesh.corners.push_back(corner);
    }
    return mesh;
  }
  mesh.corners = character().corners;
  for (const RiggedCharacter::Vertex& vertex : character().vertices)
    mesh.colours.push_back(figure::colour_of(vertex, tint));
  return mesh;
}

Mesh Cast::page(int number) const {
  const int step = std::max(number - 2, 0);
  const figure::Gait gait =
      number < 2 ? figure::Gait{}
                 : figure::steady_gait(static_cast<float>(step % phases) / phases,
                                       pace_speeds.at(static_cast<std::size_t>(step / phases)));
  Mesh mesh;
  for (const auto& [point, normal] :
       figure::skinned(character(), poser_.pose(gait, 1, number == 1))) {
    mesh.points.emplace_back(space_.length(point));
    mesh.normals.emplace_back(space_.way(normal));
  }
  return mesh;
}

figure::Pose Cast::converted(figure::Pose pose) const {
  for (figure::Rigid& joint : pose) joint = {space_.length(joint.move), space_.turn(joint.turn)};
  return pose;
}

}  // namespace throng::exports
