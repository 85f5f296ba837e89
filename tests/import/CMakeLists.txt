# Each file is read through a scene, as a user's would be.
add_executable(import_tests drawing_test.cpp import_test.cpp map_test.cpp)
target_link_libraries(import_tests PRIVATE scene_test_support)
gtest_discover_tests(import_tests)
