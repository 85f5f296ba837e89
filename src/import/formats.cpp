#include "import/formats.hpp"

#include <fmt/format.h>

#include "base/text.hpp"

namespace throng::imports {
namespace {

std::vector<Format> formats() {
  const Names drawing{"floor", "walls", "gap"};
  const Names map{"origin", "margin", "level"};
  const Names set{"up", "heights"};
  return {{".png", read_mask, false, {"threshold", "thin_lines"}},
          {".map", read_grid_map, true, {}},
          {".geojson", read_geojson, true, map},
          {".json", read_geojson, true, map},
          {".osm", read_osm, true, map},
          {".xml", read_osm, true, map},
          {".pbf", read_osm_pbf, false, map},
          {".dxf", read_dxf, false, drawing},
          {".svg", read_svg, true, drawing},
          {".obj", read_obj, true, set},
          {".gltf", read_gltf, false, set},
          {".glb", read_gltf, false, set},
          {".nav", read_nav_mesh, true, {"heights"}}};
}

}  // namespace

std::optional<Format> format_of(const std::string& file, const Location& where) {
  const std::string name = fold(file);
  for (const Format& format : formats()) {
    if (name.ends_with(format.ending)) {
      return format;
    }
  }
  for (const char* ending :
       {".bmp", ".dwg", ".fbx", ".gpkg", ".ifc", ".jpeg", ".jpg", ".pdf", ".shp", ".wkb"}) {
    if (name.ends_with(ending)) {
      where.fail(fmt::format(
          "file is {}, but {} files are not read: convert it to WKT, PNG, GeoJSON, OSM, "
          "DXF, SVG, OBJ or glTF",
          quote(file), ending));
    }
  }
  return std::nullopt;
}

}  // namespace throng::imports
