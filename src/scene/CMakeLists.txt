find_package(tomlplusplus REQUIRED)

add_library(throng_scene STATIC
  character.cpp city.cpp columns.cpp crowd.cpp direction.cpp document.cpp fixtures.cpp
  goal_names.cpp ground.cpp markers.cpp models.cpp mover.cpp people.cpp personality.cpp read.cpp
  read_look.cpp states.cpp toml_screen.cpp toml_value.cpp world.cpp)
target_link_libraries(throng_scene
  PUBLIC throng_models throng_import
  PRIVATE tomlplusplus::tomlplusplus throng_base throng_figure)
