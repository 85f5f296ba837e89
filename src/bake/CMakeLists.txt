add_library(throng_bake STATIC bake.cpp journeys.cpp people.cpp scatter.cpp traits.cpp)
target_link_libraries(throng_bake PUBLIC throng_nav PRIVATE TBB::tbb)
