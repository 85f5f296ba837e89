# What any CUDA device must do, on the stand-in and, where there is one, on a GPU.
add_library(cuda_device_tests OBJECT device_test.cpp)
target_link_libraries(cuda_device_tests PUBLIC throng_settings GTest::gtest_main)

add_executable(cuda_emulated_tests emulated_test.cpp)
target_link_libraries(cuda_emulated_tests PRIVATE cuda_device_tests throng_cuda_emulated)
gtest_discover_tests(cuda_emulated_tests TEST_PREFIX emulated. NO_PRETTY_VALUES)

add_executable(cuda_tests assembly.cpp assembly_test.cpp)
target_link_libraries(cuda_tests PRIVATE cuda_device_tests throng_cuda)
gtest_discover_tests(cuda_tests NO_PRETTY_VALUES)

if(NOT TARGET throng_cuda_settings)
  return()
endif()

# Leaves NAME.ptx and NAME.txt, which is the report of ptxas for each architecture of the build.
function(assemble name source)
  list(GET throng_cuda_architectures 0 oldest)
  add_library(${name}_ptx OBJECT ${source})
  set_target_properties(${name}_ptx PROPERTIES
    CUDA_PTX_COMPILATION ON CUDA_ARCHITECTURES ${oldest}-virtual)
  add_custom_command(OUTPUT ${name}.ptx ${name}.txt
    COMMAND ${CMAKE_COMMAND} -DPTXAS=${CUDAToolkit_BIN_DIR}/ptxas -DNAME=${name}
            -DPTX=$<TARGET_OBJECTS:${name}_ptx> "-DARCHITECTURES=${throng_cuda_architectures}"
            -P ${CMAKE_CURRENT_SOURCE_DIR}/assemble.cmake
    DEPENDS ${name}_ptx $<TARGET_OBJECTS:${name}_ptx> assemble.cmake
    VERBATIM)
  target_sources(cuda_tests PRIVATE ${name}.txt)
endfunction()

assemble(step ${PROJECT_SOURCE_DIR}/kernels/cuda/stages.cu)
target_link_libraries(step_ptx PRIVATE throng_cuda_settings)

assemble(careless careless.cu)
target_compile_options(careless_ptx PRIVATE --use_fast_math)

target_compile_definitions(cuda_tests PRIVATE THRONG_ASSEMBLY_DIR="${CMAKE_CURRENT_BINARY_DIR}")
