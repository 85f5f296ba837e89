add_library(throng_engine STATIC
  checkpoint_file.cpp command_queue.cpp device_checkpoint.cpp device_engine.cpp device_paint.cpp
  feature_state.cpp grids.cpp painter.cpp resumable.cpp stuck.cpp upload.cpp upload_crowd.cpp
  upload_minds.cpp upload_pressure.cpp)
target_link_libraries(throng_engine PUBLIC throng_bake throng_frames throng_scene)
# Columns are laid out as integers, and written or read as floats.
target_compile_options(throng_engine PRIVATE -fno-strict-aliasing)
