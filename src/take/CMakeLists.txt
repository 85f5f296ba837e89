add_library(throng_take OBJECT cache.cpp cache_file.cpp edits.cpp recorder.cpp recording.cpp tracks.cpp)
target_link_libraries(throng_take PUBLIC throng_bake throng_io throng_scene)
