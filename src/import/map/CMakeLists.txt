# Both are only headers.
find_path(OSMIUM_INCLUDE_DIR osmium/io/pbf_input.hpp REQUIRED)
find_path(PROTOZERO_INCLUDE_DIR protozero/pbf_reader.hpp REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)

target_sources(throng_import PRIVATE
  features.cpp footprints.cpp geojson.cpp highways.cpp indoor.cpp indoor_tags.cpp json.cpp levels.cpp
  osm.cpp osm_pbf.cpp osm_xml.cpp overpass.cpp projection.cpp)
target_include_directories(throng_import SYSTEM PRIVATE ${OSMIUM_INCLUDE_DIR} ${PROTOZERO_INCLUDE_DIR})
target_link_libraries(throng_import PRIVATE Threads::Threads ZLIB::ZLIB)
