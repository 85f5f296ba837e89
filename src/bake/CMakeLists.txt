add_library(throng_bake STATIC
  bake.cpp baked.cpp canvas.cpp columns.cpp estimate.cpp journey_fields.cpp journey_guides.cpp
  journey_states.cpp journeys.cpp marker_tile.cpp markers.cpp measures.cpp minds.cpp movers.cpp
  openings.cpp own_goals.cpp people.cpp places.cpp pressure.cpp reach.cpp roster.cpp routes.cpp
  scatter.cpp streets.cpp switches.cpp terrain.cpp tiles.cpp traits.cpp ways.cpp)
target_link_libraries(throng_bake PUBLIC throng_nav throng_scene PRIVATE throng_base)
