find_package(GEOS 3.10 REQUIRED)
find_package(Iconv REQUIRED)
find_package(PNG REQUIRED)
find_package(tomlplusplus REQUIRED)
find_path(UCHARDET_INCLUDE_DIR uchardet/uchardet.h REQUIRED)
find_library(UCHARDET_LIBRARY uchardet REQUIRED)

add_library(throng_scene STATIC
  columns.cpp crowd.cpp csv.cpp decimal.cpp decode.cpp document.cpp field.cpp files.cpp fixtures.cpp
  geos.cpp goal_names.cpp ground.cpp image.cpp markers.cpp models.cpp mover.cpp people.cpp
  personality.cpp read.cpp rings.cpp staging.cpp states.cpp text.cpp toml_screen.cpp wkt.cpp
  wording.cpp)
target_include_directories(throng_scene SYSTEM PRIVATE ${UCHARDET_INCLUDE_DIR})
target_link_libraries(throng_scene
  PUBLIC throng_settings
  PRIVATE GEOS::geos_c Iconv::Iconv PNG::PNG tomlplusplus::tomlplusplus ${UCHARDET_LIBRARY})
