#include "export/usd/primvars.hpp"

#include "export/usd/text.hpp"

namespace throng::exports::usd {

std::vector<AttributeColumn> primvars_of(const SceneInfo& scene) {
  // Those of the form `points`, and then those that renderers would take for geometry.
  return attribute_columns(scene, {"facing", "clip", "phase", "size", "crowd", "points", "normals",
                                   "widths", "velocities", "accelerations", "st"});
}

std::string declaration_of(const AttributeColumn& primvar, bool is_array) {
  return fmt::format("{}{} primvars:{}", primvar.is_whole ? "int" : "float", is_array ? "[]" : "",
                     primvar.name);
}

std::string primvar_metadata(std::string_view interpolation, std::string_view unit) {
  if (unit.empty()) return fmt::format(" (interpolation = \"{}\")", interpolation);
  return fmt::format(" (\ncustomData = {{\nstring unit = {}\n}}\ninterpolation = \"{}\"\n)",
                     string_of(unit), interpolation);
}

}  // namespace throng::exports::usd
