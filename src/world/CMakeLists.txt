add_library(throng_world STATIC ground.cpp region.cpp)
target_link_libraries(throng_world PUBLIC throng_settings)
