add_library(throng_api OBJECT
  backends.cpp overlays.cpp reference_checkpoint.cpp reference_engine.cpp scene.cpp simulation.cpp
  starter_scene.cpp survey.cpp verify.cpp)
target_link_libraries(throng_api PUBLIC throng_cpu throng_engine throng_frames throng_reference)
set_property(SOURCE backends.cpp PROPERTY COMPILE_DEFINITIONS THRONG_VERSION="${PROJECT_VERSION}")

# The library, with one of the two builds of the cuda back end.
function(add_throng_library name cuda)
  add_library(${name} STATIC)
  target_link_libraries(${name} PRIVATE throng_api throng_verify throng_cache ${cuda})
  target_include_directories(${name} PUBLIC ${PROJECT_SOURCE_DIR}/include)
endfunction()

add_throng_library(throng_lib throng_cuda)
if(THRONG_TESTS)
  add_throng_library(throng_lib_emulated throng_cuda_emulated)
endif()
