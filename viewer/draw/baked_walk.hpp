#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "figure/mannequin_mesh.hpp"
#include "throng/character.hpp"

namespace throng::viewer {

/// A user's character, as shaders/baked.glsl reads it: figure::skinned once for each pose of its
/// walk, so that drawing costs the same whatever its rig.
struct BakedWalk {
  explicit BakedWalk(const RiggedCharacter& character);

  /// Words of the storage buffer.
  std::vector<glm::vec4> words;
  /// Of each level of detail. All share the vertices.
  std::array<std::vector<std::uint32_t>, figure::mesh_levels> indices;
  float height = 0;
};

}  // namespace throng::viewer
