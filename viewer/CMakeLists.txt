find_package(GLEW REQUIRED)
find_package(glfw3 3.3 REQUIRED)
find_package(meshoptimizer REQUIRED)
find_package(OpenGL REQUIRED COMPONENTS OpenGL EGL)
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(cairo REQUIRED IMPORTED_TARGET cairo)
pkg_check_modules(imgui REQUIRED IMPORTED_TARGET imgui)

# The shaders are built in, as entries of a map from name to text.
file(GLOB shaders CONFIGURE_DEPENDS shaders/*)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${shaders})
set(entries "")
foreach(shader IN LISTS shaders)
  get_filename_component(name ${shader} NAME)
  file(READ ${shader} text)
  string(APPEND entries "{\"${name}\", R\"glsl(${text})glsl\"},\n")
endforeach()
file(CONFIGURE OUTPUT shader_sources.inc CONTENT "@entries@" @ONLY)

# Compiled once against the public headers. An executable adds its own build of the library, and the
# `throng_interop` that goes with it.
add_library(throng_viewer STATIC
  draw/baked_walk.cpp draw/cascades.cpp draw/crowd_drawer.cpp draw/crowd_states.cpp
  draw/ground_maps.cpp draw/marks.cpp draw/person_finder.cpp draw/renderer.cpp draw/row_buffers.cpp
  draw/run_overlays.cpp draw/set_drawer.cpp draw/target.cpp film_camera.cpp gl/debug.cpp
  gl/device_choice.cpp gl/headless.cpp gl/objects.cpp gl/staging_buffer.cpp
  play/camera.cpp play/playback.cpp play/rows.cpp plot.cpp plot/sheet.cpp plot/survey.cpp window.cpp
  window/input.cpp window/panels.cpp window/reloader.cpp window/rig.cpp window/selection.cpp
  window/state.cpp window/screen.cpp)
target_include_directories(throng_viewer PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_compile_definitions(throng_viewer PRIVATE GLFW_INCLUDE_NONE)
target_link_libraries(throng_viewer
  PUBLIC throng_figure throng_set GLEW::GLEW OpenGL::OpenGL
  PRIVATE glfw meshoptimizer::meshoptimizer OpenGL::EGL PkgConfig::cairo PkgConfig::imgui Threads::Threads
          ${CMAKE_DL_LIBS})

if(TARGET throng_cuda_settings)
  add_library(throng_interop OBJECT gl/pinned_copy.cpp gl/shared_buffer.cpp)
  target_link_libraries(throng_interop PRIVATE CUDA::cudart_static)
else()
  add_library(throng_interop OBJECT gl/no_toolkit.cpp)
endif()
target_link_libraries(throng_interop PRIVATE throng_settings)

if(THRONG_TESTS)
  add_library(throng_interop_emulated OBJECT gl/pinned_copy.cpp gl/shared_buffer.cpp)
  target_link_libraries(throng_interop_emulated PRIVATE throng_standin_gl)
endif()
