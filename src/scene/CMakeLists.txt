find_package(GEOS 3.10 REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(pugixml REQUIRED)
find_library(GLTF_LIBRARY tinygltf REQUIRED)
find_library(OBJ_LIBRARY tinyobjloader_double REQUIRED)
find_library(STB_LIBRARY stb REQUIRED)
find_library(RECAST_LIBRARY Recast REQUIRED)

add_library(throng_scene STATIC
  columns.cpp crowd.cpp direction.cpp document.cpp toml_value.cpp fixtures.cpp
  geos.cpp goal_names.cpp ground.cpp markers.cpp models.cpp mover.cpp people.cpp
  personality.cpp read.cpp rings.cpp staging.cpp states.cpp toml_screen.cpp wkt.cpp
  overlay.cpp
  character/clip.cpp character/read.cpp character/skin.cpp character/walk.cpp
  import/doors.cpp import/drawing.cpp import/dxf.cpp import/dxf_groups.cpp import/dxf_shapes.cpp
  import/edges.cpp import/entrances.cpp import/formats.cpp import/gltf.cpp import/gltf_file.cpp
  import/grid_map.cpp import/layers.cpp import/markup.cpp import/mask.cpp import/mesh.cpp
  import/nav_mesh.cpp import/obj.cpp import/outlines.cpp import/paths.cpp import/raster.cpp
  import/scale.cpp import/svg.cpp import/svg_style.cpp import/svg_syntax.cpp)
add_subdirectory(city)
add_subdirectory(import/map)
target_compile_definitions(throng_scene PRIVATE TINYOBJLOADER_USE_DOUBLE)
target_link_libraries(throng_scene
  PUBLIC throng_world
  PRIVATE GEOS::geos_c tomlplusplus::tomlplusplus
          nlohmann_json::nlohmann_json pugixml::pugixml throng_base ${GLTF_LIBRARY} ${OBJ_LIBRARY}
          ${RECAST_LIBRARY} ${STB_LIBRARY})
