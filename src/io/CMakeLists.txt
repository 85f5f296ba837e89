add_library(throng_io STATIC formats.cpp frame_sampler.cpp grid_writer.cpp output_file.cpp text_format.cpp)
target_link_libraries(throng_io PUBLIC throng_settings)
