add_executable(scene_tests
  drawing_test.cpp encoding_test.cpp files_test.cpp geometry_test.cpp import_test.cpp keys_test.cpp look_test.cpp
  map_test.cpp markers_test.cpp minds_test.cpp models_test.cpp people_test.cpp support.cpp)
target_link_libraries(scene_tests PRIVATE throng_scene throng_settings GTest::gtest_main)
gtest_discover_tests(scene_tests)
