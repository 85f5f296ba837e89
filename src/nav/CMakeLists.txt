add_library(throng_nav STATIC bends.cpp cells.cpp field.cpp graph.cpp roadmap.cpp seeds.cpp)
target_link_libraries(throng_nav PUBLIC throng_world PRIVATE throng_base)
