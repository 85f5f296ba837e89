add_library(throng_bake STATIC
  bake.cpp journeys.cpp movers.cpp openings.cpp own_goals.cpp people.cpp
  scatter.cpp traits.cpp)
target_link_libraries(throng_bake PUBLIC throng_nav PRIVATE TBB::tbb)
