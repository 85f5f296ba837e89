#include "viewer/draw/baked_walk.hpp"

#include <meshoptimizer.h>

#include <bit>

#include "figure/skinning.hpp"
#include "viewer/palette.hpp"

namespace throng::viewer {
namespace {

/// For each level: the triangles to aim for, and the error, as a share of the character's size, at
/// which to stop short of that. Limbs would waste away.
constexpr std::array<std::size_t, figure::mesh_levels> budgets{12'000, 900, 220};
constexpr std::array<float, figure::mesh_levels> most_errors{0.002F, 0.004F, 0.012F};

std::vector<std::uint32_t> simplified(const RiggedCharacter& character, std::size_t level) {
  const std::size_t triangles = budgets.at(level);
  const std::vector<RiggedCharacter::Vertex>& vertices = character.vertices;
  std::vector<std::uint32_t> corners = character.corners;
  if (corners.size() <= 3 * triangles) return corners;
  // The seams of textures would stop edges from collapsing.
  const float* const points = vertices.front().point.data();
  constexpr std::size_t stride = sizeof(RiggedCharacter::Vertex);
  meshopt_generateShadowIndexBuffer(corners.data(), character.corners.data(), corners.size(),
                                    points, vertices.size(), 3 * sizeof(float), stride);
  std::vector<std::uint32_t> fewer(corners.size());
  fewer.resize(meshopt_simplify(fewer.data(), corners.data(), corners.size(), points,
                                vertices.size(), stride, 3 * triangles, most_errors.at(level), 0,
                                nullptr));
  return fewer;
}

}  // namespace

BakedWalk::BakedWalk(const RiggedCharacter& character) {
  const std::vector<figure::SkinPoint> standing =
      figure::skinned(character, figure::standing_pose(character));
  height = std::max(
      std::ranges::max(standing, {}, [](const figure::SkinPoint& vertex) { return vertex.point.z; })
          .point.z,
      0.1F);
  const auto poses = static_cast<float>(character.walk.size());
  words.emplace_back(character.stride, standing.size(), poses, 0);

  // Far away, the legs, the trunk and the head each have their mean colour.
  std::array<glm::vec4, 3> bands;
  bands.fill(glm::vec4(1e-6F));
  for (std::size_t k = 0; k < standing.size(); ++k) {
    const float share = standing[k].point.z / height;
    bands[share > 0.85F  ? 2
          : share > 0.5F ? 1
                         : 0] += glm::vec4(linear(character.vertices[k].colour), 1);
  }
  for (const glm::vec4 band : bands) words.push_back(band / band.w);

  for (const RiggedCharacter::Vertex& vertex : character.vertices)
    words.emplace_back(linear(vertex.colour), 1);
  const auto add = [&](const std::vector<figure::SkinPoint>& skin) {
    for (const auto& [point, normal] : skin)
      words.emplace_back(point, std::bit_cast<float>(glm::packSnorm4x8({normal, 0.5F})));
  };
  add(standing);
  for (std::size_t k = 0; k < character.walk.size(); ++k)
    add(figure::skinned(character, figure::walk_pose(character, static_cast<float>(k) / poses)));
  for (std::size_t level = 0; level < indices.size(); ++level)
    indices[level] = simplified(character, level);
}

}  // namespace throng::viewer
