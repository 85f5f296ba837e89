add_library(engine_test_support OBJECT support.cpp)
target_link_libraries(engine_test_support PUBLIC throng_settings GTest::gmock GTest::gtest_main)
target_compile_definitions(engine_test_support PUBLIC THRONG_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

add_library(engine_cuda_tests OBJECT cuda_test.cpp)
target_link_libraries(engine_cuda_tests PUBLIC engine_test_support)

add_executable(engine_tests
  aggregate_test.cpp behaviour_test.cpp biocrowds_test.cpp bodies_test.cpp city_test.cpp
  determinism_test.cpp direction_test.cpp gait_test.cpp groups_test.cpp streets_test.cpp
  hidac_test.cpp markers_test.cpp models_test.cpp overlays_test.cpp paint_test.cpp population_test.cpp
  panic_test.cpp pressure_test.cpp problem.cpp roadmap_test.cpp routes_test.cpp search_test.cpp venues_test.cpp
  columns_test.cpp leeway_test.cpp rows_test.cpp
  measures_test.cpp stuck_test.cpp traps_test.cpp verify_test.cpp walls_test.cpp wayfinding_test.cpp)
target_link_libraries(engine_tests
  PRIVATE biocrowds_experiments engine_test_support engine_cuda_tests throng_lib)
gtest_discover_tests(engine_tests NO_PRETTY_VALUES)

add_executable(generated_tests generated_test.cpp generator.cpp)
target_link_libraries(generated_tests PRIVATE engine_test_support throng_lib)
gtest_discover_tests(generated_tests NO_PRETTY_VALUES)

# The sanitizers have an `operator new` of their own.
if(NOT THRONG_SANITIZE)
  add_executable(out_of_memory_tests out_of_memory_test.cpp)
  target_link_libraries(out_of_memory_tests PRIVATE engine_test_support throng_lib)
  gtest_discover_tests(out_of_memory_tests)
endif()

add_executable(steer_probe steer_probe.cpp)
target_link_libraries(steer_probe PRIVATE throng_settings throng_lib)

add_executable(engine_emulated_tests
  emulated_frames_test.cpp emulated_test.cpp pressure_launches_test.cpp thread_memory_test.cpp)
target_link_libraries(engine_emulated_tests
  PRIVATE engine_test_support engine_cuda_tests throng_lib_emulated throng_cuda_emulated)
gtest_discover_tests(engine_emulated_tests TEST_PREFIX emulated.)

add_executable(short_run_tests short_runs_test.cpp)
target_link_libraries(short_run_tests PRIVATE engine_test_support throng_lib_emulated)
gtest_discover_tests(short_run_tests TEST_PREFIX emulated.)
