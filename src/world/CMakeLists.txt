find_package(GEOS 3.10 REQUIRED)

add_library(throng_world STATIC geos.cpp ground.cpp polygon_ops.cpp region.cpp rings.cpp wkt.cpp)
target_link_libraries(throng_world PUBLIC throng_settings PRIVATE GEOS::geos_c throng_base)
