find_package(tomlplusplus REQUIRED)

add_library(throng_scene STATIC
  block.cpp camera.cpp character.cpp city.cpp columns.cpp contagion.cpp crowd.cpp detail.cpp
  document.cpp door.cpp formation.cpp goal.cpp goal_names.cpp ground.cpp guide.cpp look.cpp
  markers.cpp measure.cpp models.cpp obstacle.cpp panic.cpp people.cpp personality.cpp place.cpp
  pressure.cpp read.cpp routing.cpp set.cpp signal.cpp state.cpp stroke.cpp summary.cpp
  toml_screen.cpp toml_value.cpp unknown_key.cpp values.cpp world.cpp zone.cpp)
target_link_libraries(throng_scene
  PUBLIC throng_models throng_import
  PRIVATE tomlplusplus::tomlplusplus throng_base throng_figure)
