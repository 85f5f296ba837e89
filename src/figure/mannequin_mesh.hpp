#pragma once

#include <cstdint>
#include <glm/glm.hpp>
#include <vector>

namespace throng::figure {

/// As in viewer/shaders/pose.glsl.
enum class Part : std::uint32_t { trunk, head, arm, leg, foot, hem };

/// As in viewer/shaders/figure.glsl. Not everyone has those from `long_hair` on.
enum class Material : std::uint32_t {
  skin,
  hair,
  top,
  sleeve,
  trousers,
  trouser_leg,
  shoe,
  dark,
  long_hair,
  skirt,
  bag,
  peak
};

struct MannequinVertex {
  glm::vec3 point;
  float bend;
  glm::vec3 normal;
  float side;
  Part part;
  Material material;  ///< Of the triangles that end at this vertex.
};

struct MannequinMesh {
  std::vector<MannequinVertex> vertices;
  std::vector<std::uint16_t> indices;
};

inline constexpr int mesh_levels = 3;

/// Someone 1.75 m tall who stands at the origin and faces along x. Level 0 is the finest.
MannequinMesh mannequin_mesh(int level);

}  // namespace throng::figure
