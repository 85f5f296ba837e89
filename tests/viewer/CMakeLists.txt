# What a run of the command cannot show. tests/cli has the window and the films.
add_executable(viewer_tests
  buffers_test.cpp camera_test.cpp debug_test.cpp device_choice_test.cpp drawing_test.cpp
  egl_test.cpp interop_test.cpp pose_test.cpp rows_test.cpp)
target_link_libraries(viewer_tests
  PRIVATE engine_test_support throng_viewer throng_interop_emulated throng_lib_emulated
          throng_standin_gl ${CMAKE_DL_LIBS})
gtest_discover_tests(viewer_tests)
