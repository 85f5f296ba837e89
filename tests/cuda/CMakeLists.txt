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

# Leaves the PTX of SOURCE for all the ARCHITECTURES in NAME.ptx, and ptxas's report in NAME.txt.
# Each has PTX of its own, and nvcc does not optimise them all alike.
function(assemble name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "SOURCE;SETTINGS" ARCHITECTURES)
  foreach(architecture IN LISTS arg_ARCHITECTURES)
    set(target ${name}_ptx_${architecture})
    add_library(${target} OBJECT ${arg_SOURCE})
    target_link_libraries(${target} PRIVATE ${arg_SETTINGS})
    set_target_properties(${target} PROPERTIES CUDA_PTX_COMPILATION ON
      CUDA_ARCHITECTURES ${architecture}-virtual)
    list(APPEND targets ${target})
    list(APPEND files $<TARGET_OBJECTS:${target}>)
  endforeach()
  add_custom_command(OUTPUT ${name}.ptx ${name}.txt
    COMMAND ${CMAKE_COMMAND} -DPTXAS=${CUDAToolkit_BIN_DIR}/ptxas -DNAME=${name} "-DFILES=${files}"
            "-DARCHITECTURES=${arg_ARCHITECTURES}" -P ${CMAKE_CURRENT_SOURCE_DIR}/assemble.cmake
    DEPENDS ${targets} ${files} assemble.cmake
    VERBATIM)
  target_sources(cuda_tests PRIVATE ${name}.txt)
endfunction()

assemble(step SOURCE ${PROJECT_SOURCE_DIR}/kernels/cuda/stages.cu SETTINGS throng_cuda_settings
  ARCHITECTURES ${throng_cuda_architectures})

add_library(careless_settings INTERFACE)
target_compile_options(careless_settings INTERFACE --use_fast_math)
list(GET throng_cuda_architectures 0 oldest)
assemble(careless SOURCE careless.cu SETTINGS careless_settings ARCHITECTURES ${oldest})

target_compile_definitions(cuda_tests PRIVATE THRONG_ASSEMBLY_DIR="${CMAKE_CURRENT_BINARY_DIR}")
