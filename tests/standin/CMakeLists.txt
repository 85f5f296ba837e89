find_package(Boost REQUIRED COMPONENTS context)

# These must also compile with the toolkit's own headers, for throng-ptx.
set(runtime_sources control.cpp heap.cpp launch.cpp loops.cpp memory.cpp runtime.cpp streams.cpp)
list(TRANSFORM runtime_sources PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)
set(throng_standin_runtime_sources ${runtime_sources} PARENT_SCOPE)

add_library(throng_standin STATIC ${runtime_sources} fiber.cpp grid.cpp host_kernels.cpp)
# As system headers, because CUDA's names break the project's naming rules.
target_include_directories(throng_standin SYSTEM PUBLIC include)
target_link_libraries(throng_standin PUBLIC throng_settings PRIVATE Boost::context)

find_package(OpenGL REQUIRED COMPONENTS OpenGL)
add_library(throng_standin_gl STATIC graphics.cpp)
target_link_libraries(throng_standin_gl PUBLIC throng_standin PRIVATE OpenGL::OpenGL)

# The cuda back end, from the same sources, for a program to link in place of `throng_cuda`.
include(${PROJECT_SOURCE_DIR}/kernels/cuda/sources.cmake)
set_source_files_properties(${throng_cuda_kernel_sources} PROPERTIES LANGUAGE CXX)
add_library(throng_cuda_emulated STATIC ${throng_cuda_host_sources} ${throng_cuda_kernel_sources})
target_link_libraries(throng_cuda_emulated PUBLIC throng_base throng_standin)

add_executable(standin_tests memory_test.cpp stream_test.cpp thread_test.cpp library_test.cpp loop_test.cpp)
target_link_libraries(standin_tests PRIVATE throng_standin GTest::gtest_main)
gtest_discover_tests(standin_tests)
