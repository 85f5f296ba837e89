add_library(throng_models STATIC list.cpp)
target_link_libraries(throng_models PUBLIC throng_settings)
