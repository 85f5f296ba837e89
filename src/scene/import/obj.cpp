#include <tiny_obj_loader.h>

#include <sstream>

#include "scene/import/mesh.hpp"
#include "scene/text.hpp"

namespace throng::scene {
namespace {

/// The library reads what is no number as 0.
void check_vertices(const PlanFile& file) {
  std::string_view rest = file.bytes;
  for (int number = 1; !rest.empty(); ++number) {
    std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    line = trim(line.substr(0, line.find('#')));
    if (!line.starts_with("v ") && !line.starts_with("v\t")) {
      continue;
    }
    for (int axis = 0; axis < 3; ++axis) {
      line = trim(line.substr(std::min(line.find_first_of(" \t"), line.size())));
      if (!to_number(line.substr(0, line.find_first_of(" \t")))) {
        file.where(number).fail("a vertex needs three numbers");
      }
    }
  }
}

}  // namespace

Plan read_obj(const PlanFile& file) {
  check_vertices(file);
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
