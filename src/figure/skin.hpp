#pragma once

#include "import/gltf_file.hpp"
#include "throng/character.hpp"

namespace throng::figure {

/// All the skinned meshes of a glTF as one, in the file's own axes and unit.
struct Skin {
  /// Of the joints, it has only names and parents. It has no walk.
  RiggedCharacter figure;
  std::vector<int> nodes;                 ///< By joint.
  std::vector<glm::dmat4> into_joints;    ///< As are these: the inverse bind matrices.
  std::vector<std::pair<int, int>> tree;  ///< Every node with its parent, parents first.
};

/// Textures become the colours of vertices. Throws `InputError`.
Skin read_skin(const imports::GltfFile& gltf, const imports::PlanFile& file);

}  // namespace throng::figure
