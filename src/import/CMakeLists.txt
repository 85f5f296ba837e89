find_package(nlohmann_json REQUIRED)
find_package(pugixml REQUIRED)
find_library(GLTF_LIBRARY tinygltf REQUIRED)
find_library(OBJ_LIBRARY tinyobjloader_double REQUIRED)
find_library(RECAST_LIBRARY Recast REQUIRED)

add_library(throng_import STATIC
  doors.cpp drawing.cpp dxf.cpp dxf_groups.cpp dxf_shapes.cpp edges.cpp entrances.cpp formats.cpp
  gltf.cpp gltf_file.cpp grid_map.cpp layers.cpp markup.cpp mask.cpp mesh.cpp nav_mesh.cpp obj.cpp
  outlines.cpp paths.cpp plan.cpp raster.cpp scale.cpp svg.cpp svg_style.cpp svg_syntax.cpp)
add_subdirectory(map)
add_subdirectory(streets)
target_compile_definitions(throng_import PRIVATE TINYOBJLOADER_USE_DOUBLE)
target_link_libraries(throng_import
  PUBLIC throng_world
  PRIVATE nlohmann_json::nlohmann_json pugixml::pugixml throng_base ${GLTF_LIBRARY} ${OBJ_LIBRARY}
          ${RECAST_LIBRARY})
