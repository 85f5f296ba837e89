find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

# Compiled once, and linked with each build of the library.
add_library(throng_command OBJECT
  arguments.cpp bench.cpp bench_report.cpp check.cpp console.cpp info.cpp interrupt.cpp json.cpp
  main.cpp plaza.cpp progress.cpp recording.cpp run.cpp run_report.cpp verify.cpp
  verify_report.cpp words.cpp)
target_link_libraries(throng_command PUBLIC throng_io PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
# Parsing takes no time worth saving, and optimising CLI11 takes longer than any other file here.
set_source_files_properties(arguments.cpp PROPERTIES COMPILE_OPTIONS -O0)

add_executable(throng)
target_link_libraries(throng PRIVATE throng_command throng_lib)

if(THRONG_TESTS)
  add_executable(throng-emulated)
  target_link_libraries(throng-emulated PRIVATE throng_command throng_lib_emulated)
endif()
