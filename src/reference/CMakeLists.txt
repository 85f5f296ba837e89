add_library(throng_reference STATIC
  contact.cpp decide.cpp gait.cpp hidac.cpp population.cpp reference.cpp reroute.cpp setting.cpp)
target_link_libraries(throng_reference PUBLIC throng_bake)
