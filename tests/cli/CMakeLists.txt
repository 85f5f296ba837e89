# What a run of the command cannot show. The Python tests beside this file cover the rest.
add_executable(command_tests frame_sampler_test.cpp id_set_test.cpp report_test.cpp)
target_link_libraries(command_tests PRIVATE throng_command throng_viewer throng_interop throng_lib GTest::gtest_main)
gtest_discover_tests(command_tests)
