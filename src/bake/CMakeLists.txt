add_library(throng_bake STATIC
  bake.cpp canvas.cpp columns.cpp journey_fields.cpp journey_guides.cpp journey_queries.cpp
  journey_states.cpp journeys.cpp marker_tile.cpp markers.cpp measures.cpp minds.cpp movers.cpp
  openings.cpp own_goals.cpp people.cpp places.cpp roster.cpp scatter.cpp set.cpp streets.cpp
  traits.cpp ways.cpp)
target_link_libraries(throng_bake PUBLIC throng_nav throng_scene PRIVATE throng_base)
