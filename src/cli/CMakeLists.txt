find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

# Compiled once against the public headers; each executable adds its own build of the library.
add_library(throng_command STATIC
  arguments.cpp bench.cpp bench_report.cpp check.cpp commands.cpp console.cpp dispatch.cpp export.cpp frame_files.cpp
  frame_range.cpp guard.cpp info.cpp init.cpp interrupt.cpp json.cpp output_choice.cpp plaza.cpp progress.cpp recording.cpp render.cpp
  run.cpp run_report.cpp setup_progress.cpp verify.cpp verify_report.cpp view.cpp words.cpp)
target_link_libraries(throng_command
  PUBLIC throng_frames PRIVATE throng_export throng_viewer CLI11::CLI11 nlohmann_json::nlohmann_json)
# These run once, so optimising their many templates would only slow the build.
set_source_files_properties(arguments.cpp json.cpp PROPERTIES COMPILE_OPTIONS -O0)

add_library(throng_main OBJECT main.cpp)
target_link_libraries(throng_main PRIVATE throng_settings)

add_executable(throng)
target_link_libraries(throng PRIVATE throng_main throng_command throng_viewer throng_interop throng_lib)

if(THRONG_TESTS)
  add_executable(throng-emulated)
  target_link_libraries(throng-emulated
    PRIVATE throng_main throng_command throng_viewer throng_interop_emulated throng_lib_emulated)
endif()
