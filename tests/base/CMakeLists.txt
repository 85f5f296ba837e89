add_executable(base_tests units_test.cpp)
target_link_libraries(base_tests PRIVATE throng_base GTest::gtest_main)
gtest_discover_tests(base_tests)
