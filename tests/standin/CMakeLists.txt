find_package(Boost REQUIRED COMPONENTS context)

add_library(throng_standin STATIC
  control.cpp fiber.cpp grid.cpp heap.cpp launch.cpp memory.cpp runtime.cpp streams.cpp)
# As system headers, because CUDA's names break the project's naming rules.
target_include_directories(throng_standin SYSTEM PUBLIC include)
target_link_libraries(throng_standin PUBLIC throng_settings PRIVATE Boost::context)

add_executable(standin_tests memory_test.cpp stream_test.cpp thread_test.cpp library_test.cpp)
target_link_libraries(standin_tests PRIVATE throng_standin GTest::gtest_main)
gtest_discover_tests(standin_tests)
