# The objects that nvcc compiled, linked against the stand-in's runtime and an executor of their PTX.
if(NOT TARGET throng_cuda_settings)
  return()
endif()

find_package(PkgConfig REQUIRED)
pkg_check_modules(unpackers REQUIRED IMPORTED_TARGET liblz4 libzstd)
find_package(nlohmann_json REQUIRED)
find_package(OpenGL REQUIRED COMPONENTS OpenGL)

# With the toolkit's headers in front of the stand-in's, the types are those that the objects use.
add_library(throng_ptx_settings INTERFACE)
target_include_directories(throng_ptx_settings SYSTEM INTERFACE ${CUDAToolkit_INCLUDE_DIRS})
target_compile_options(throng_ptx_settings INTERFACE
  "SHELL:-idirafter ${PROJECT_SOURCE_DIR}/tests/standin/include")
target_link_libraries(throng_ptx_settings INTERFACE throng_settings)

add_library(throng_ptx STATIC ${throng_standin_runtime_sources}
  access.cpp arithmetic.cpp collective.cpp conversion.cpp decode.cpp fatbin.cpp launches.cpp
  layout.cpp memory.cpp module.cpp parser.cpp ranges.cpp scheduler.cpp warp_runner.cpp)
list(GET throng_cuda_architectures 0 oldest)
target_compile_definitions(throng_ptx PRIVATE THRONG_STANDIN_FIRST_ARCHITECTURE=${oldest})
target_link_libraries(throng_ptx PUBLIC throng_ptx_settings PRIVATE PkgConfig::unpackers ${CMAKE_DL_LIBS})

add_library(throng_cuda_ptx STATIC $<TARGET_OBJECTS:throng_cuda_objects>)
target_link_libraries(throng_cuda_ptx PUBLIC throng_base throng_ptx)
add_throng_library(throng_lib_ptx throng_cuda_ptx)

add_executable(throng-ptx main.cpp ../standin/graphics.cpp $<TARGET_OBJECTS:throng_interop>)
target_link_libraries(throng-ptx PRIVATE throng_command throng_viewer throng_lib_ptx throng_ptx
  nlohmann_json::nlohmann_json OpenGL::OpenGL)

add_library(ptx_planted OBJECT planted.cu)
target_link_libraries(ptx_planted PRIVATE throng_cuda_settings)
set_target_properties(ptx_planted PROPERTIES CUDA_ARCHITECTURES ${oldest}-virtual)

add_executable(ptx_tests instruction_test.cpp planted_test.cpp thread_test.cpp $<TARGET_OBJECTS:ptx_planted>)
target_compile_definitions(ptx_tests PRIVATE THRONG_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(ptx_tests PRIVATE throng_ptx GTest::gmock GTest::gtest_main)
gtest_discover_tests(ptx_tests)

add_executable(engine_ptx_tests engine_test.cpp ../engine/generator.cpp)
target_link_libraries(engine_ptx_tests PRIVATE engine_test_support throng_lib_ptx throng_ptx)
gtest_discover_tests(engine_ptx_tests NO_PRETTY_VALUES)
# CUB asks only once in a process which PTX it has.
list(GET throng_cuda_architectures -1 newest)
gtest_discover_tests(engine_ptx_tests NO_PRETTY_VALUES TEST_PREFIX sm_${newest}.
  TEST_FILTER *InRandomOrder*:*ThrustSorts* PROPERTIES ENVIRONMENT THRONG_STANDIN_ARCHITECTURE=${newest})
