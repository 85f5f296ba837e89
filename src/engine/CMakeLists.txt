add_library(throng_engine STATIC
  checkpoint/checks.cpp checkpoint/features.cpp checkpoint/format1.cpp checkpoint/legends.cpp
  checkpoint/people.cpp checkpoint/run.cpp checkpoint_file.cpp column_reader.cpp command_queue.cpp
  device_checkpoint.cpp device_engine.cpp device_paint.cpp device_scene.cpp engine.cpp
  feature_state.cpp grids.cpp growing_tables.cpp painter.cpp population.cpp records.cpp rows.cpp
  searchers.cpp speeds.cpp storage.cpp stuck.cpp upload.cpp upload_minds.cpp upload_pressure.cpp)
target_link_libraries(throng_engine PUBLIC throng_bake)
# Columns are laid out as integers, and written or read as floats.
target_compile_options(throng_engine PRIVATE -fno-strict-aliasing)
