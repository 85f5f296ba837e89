#include <tiny_obj_loader.h>

#include <sstream>
#include <utility>

#include "base/text.hpp"
#include "import/mesh.hpp"

namespace throng::imports {
namespace {

/// The library reads what is no number as 0.
void check_vertex(std::string_view statement, const Location& where) {
  for (int axis = 0; axis < 3; ++axis) {
    statement = trim(statement.substr(std::min(statement.find_first_of(" \t"), statement.size())));
    if (!to_number(statement.substr(0, statement.find_first_of(" \t")))) {
      where.fail("a vertex needs three numbers");
    }
  }
}

/// Each statement on the line where it starts, without comments. The library takes neither a
/// comment after a face, nor a backslash that continues a line.
std::string statements_of(const PlanFile& file) {
  std::string text;
  std::string_view rest = file.bytes;
  Location where = file.where(1);
  bool has_surfaces = false;
  while (!rest.empty()) {
    std::string statement;
    int lines = 0;
    for (bool goes_on = true; goes_on; ++lines) {
      const std::string_view line = rest.substr(0, rest.find('\n'));
      rest.remove_prefix(std::min(line.size() + 1, rest.size()));
      const std::string_view words = trim(line.substr(0, line.find('#')));
      goes_on = words.ends_with('\\');
      statement.append(words.substr(0, words.size() - (goes_on ? 1 : 0)))
          .append(goes_on ? " " : "");
    }
    const std::string_view keyword =
        std::string_view(statement).substr(0, statement.find_first_of(" \t"));
    if (keyword == "v") {
      check_vertex(statement, where);
    } else if (keyword == "surf" && !std::exchange(has_surfaces, true)) {
      file.warnings.push_back(
          where.say("free-form surfaces are not read: export them as polygons"));
    }
    text.append(trim(statement)).append(static_cast<std::size_t>(lines), '\n');
    where.line += lines;
  }
  return text;
}

}  // namespace

Plan read_obj(const PlanFile& file) {
  tinyobj::attrib_t attributes;
  std::vector<tinyobj::shape_t> shapes;
  std::vector<tinyobj::material_t> materials;
  std::string warning;
  std::string error;
  std::istringstream text(statements_of(file));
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

}  // namespace throng::imports
