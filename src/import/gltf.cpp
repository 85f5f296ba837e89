// The triangles of a glTF's scene, at rest.

#include "import/gltf_file.hpp"
#include "import/mesh.hpp"

namespace throng::imports {

Plan read_gltf(const PlanFile& file) {
  const GltfFile gltf(file, false);
  Mesh mesh;
  const auto add = [&](const tinygltf::Primitive& primitive, const glm::dmat4& place) {
    const auto position = primitive.attributes.find("POSITION");
    if (position == primitive.attributes.end()) {
      return;
    }
    const std::vector<double> points = gltf.numbers(position->second, 3);
    for (const std::uint32_t corner :
         gltf.corners(primitive, points.size() / 3, glm::determinant(place) < 0)) {
      mesh.corners.push_back(static_cast<int>(mesh.vertices.size() + corner));
    }
    for (std::size_t k = 0; k < points.size(); k += 3) {
      const glm::dvec4 point = place * glm::dvec4(points[k], points[k + 1], points[k + 2], 1);
      mesh.vertices.push_back({point.x, point.y, point.z});
    }
    file.check_vertices(std::max(mesh.vertices.size(), mesh.corners.size() / 3));
  };
  gltf.for_each_node([&](int node, int /*parent*/, const glm::dmat4& place) {
    if (const int index = gltf.item(gltf.model.nodes, node, "node").mesh; index >= 0) {
      for (const tinygltf::Primitive& primitive :
           gltf.item(gltf.model.meshes, index, "mesh").primitives) {
        add(primitive, place);
      }
    }
  });
  return plan_of(std::move(mesh), file);
}

}  // namespace throng::imports
