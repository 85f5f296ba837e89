find_package(nlohmann_json REQUIRED)
find_package(PNG REQUIRED)

add_library(throng_export STATIC
  cast.cpp csv_format.cpp formats.cpp gltf/document.cpp gltf/format.cpp
  sqlite_format.cpp staging.cpp tracks.cpp usd/clips.cpp usd/format.cpp usd/library.cpp
  usd/skeletons.cpp usd/stage.cpp usd/swarm.cpp usd/text.cpp wkt_format.cpp
  grid_writer.cpp picture_files.cpp table_writers.cpp text_format.cpp video_file.cpp
  attribute_column.cpp usd/primvars.cpp)
target_link_libraries(throng_export PUBLIC throng_frames PRIVATE throng_figure throng_set nlohmann_json::nlohmann_json PNG::PNG)
# Its many templates are slow to optimise.
set_source_files_properties(gltf/document.cpp PROPERTIES COMPILE_OPTIONS -O1)
