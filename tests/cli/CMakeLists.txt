# What a run of the command cannot show. The Python tests beside this file cover the rest.
add_executable(command_tests frame_sampler_test.cpp id_set_test.cpp recording_test.cpp report_test.cpp)
target_link_libraries(command_tests
  PRIVATE engine_test_support throng_command throng_viewer throng_interop_emulated throng_lib_emulated
          throng_standin)
gtest_discover_tests(command_tests)
