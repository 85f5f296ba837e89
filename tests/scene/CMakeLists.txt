# The tests of importers use it too.
add_library(scene_test_support STATIC support.cpp)
target_link_libraries(scene_test_support PUBLIC throng_scene throng_settings GTest::gtest_main)

add_executable(scene_tests
  encoding_test.cpp files_test.cpp geometry_test.cpp keys_test.cpp look_test.cpp markers_test.cpp
  minds_test.cpp models_test.cpp people_test.cpp)
target_link_libraries(scene_tests PRIVATE scene_test_support)
gtest_discover_tests(scene_tests)
