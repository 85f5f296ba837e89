add_executable(solver_race solver_race.cpp)
target_link_libraries(solver_race PRIVATE throng_settings throng_lib)

add_library(biocrowds_experiments STATIC biocrowds_experiments.cpp)
target_link_libraries(biocrowds_experiments PUBLIC throng_settings throng_lib)

add_executable(biocrowds_table biocrowds_table.cpp)
target_link_libraries(biocrowds_table PRIVATE biocrowds_experiments)
target_compile_definitions(biocrowds_table PRIVATE THRONG_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

add_executable(cache_report cache_report.cpp gait_score.cpp)
target_link_libraries(cache_report PRIVATE throng_settings throng_lib)

add_executable(draw_race draw_race.cpp)
target_link_libraries(draw_race PRIVATE throng_viewer throng_interop throng_lib)

add_executable(minds_race minds_race.cpp)
target_link_libraries(minds_race PRIVATE throng_settings throng_lib)
