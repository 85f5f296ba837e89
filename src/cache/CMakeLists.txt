find_package(nlohmann_json 3.11 REQUIRED)

# What writes and reads frames. The command links it without the rest of the library.
add_library(throng_frames STATIC
  attributes.cpp cache_format.cpp cache_header.cpp channels.cpp formats.cpp frame_codec.cpp
  frame_sampler.cpp id_set.cpp scene_check.cpp)
target_link_libraries(throng_frames PUBLIC throng_base PRIVATE nlohmann_json::nlohmann_json)
# Its many templates are slow to optimise.
set_source_files_properties(cache_header.cpp PROPERTIES COMPILE_OPTIONS -O1)

add_library(throng_cache OBJECT
  cache.cpp cache_file.cpp edits.cpp pathfinder_json.cpp recorder.cpp recording.cpp
  track_header.cpp track_order.cpp track_table.cpp track_units.cpp tracks.cpp)
target_link_libraries(throng_cache
  PUBLIC throng_frames throng_scene PRIVATE nlohmann_json::nlohmann_json)
