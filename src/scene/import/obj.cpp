#include <tiny_obj_loader.h>

#include <sstream>

#include "scene/import/mesh.hpp"
#include "scene/text.hpp"

namespace throng::scene {

Plan read_obj(const PlanFile& file) {
  tinyobj::attrib_t attributes;
  std::vector<tinyobj::shape_t> shapes;
  std::vector<tinyobj::material_t> materials;
  std::string warning;
  std::string error;
  std::istringstream text(file.bytes);
  // With no reader of materials, it opens no other file.
  if (!tinyobj::LoadObj(&attributes, &shapes, &materials, &warning, &error, &text)) {
    file.where().fail("this is not OBJ: " + excerpt(trim(error), 200));
  }
  if (warning.find("out of bounds") != std::string::npos ||
      warning.find("invalid vertex index") != std::string::npos) {
    file.where().fail("a face names a vertex that is not there");
  }
  Mesh mesh;
  for (std::size_t k = 0; k + 2 < attributes.vertices.size(); k += 3) {
    mesh.vertices.push_back(
        {attributes.vertices[k], attributes.vertices[k + 1], attributes.vertices[k + 2]});
  }
  for (const tinyobj::shape_t& shape : shapes) {
    for (const tinyobj::index_t& corner : shape.mesh.indices) {
      mesh.corners.push_back(corner.vertex_index);
    }
  }
  return plan_of(std::move(mesh), file);
}

}  // namespace throng::scene
