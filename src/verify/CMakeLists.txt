add_library(throng_verify OBJECT
  compare.cpp leeway_crowd.cpp leeway_features.cpp leeway_routes.cpp snapshot.cpp verify.cpp)
target_link_libraries(throng_verify PUBLIC throng_engine throng_reference)
set_property(SOURCE compare.cpp PROPERTY COMPILE_OPTIONS -fno-strict-aliasing)
