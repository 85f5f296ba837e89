find_package(hwy REQUIRED)

add_library(throng_cpu STATIC cell_sort.cpp cpu_device.cpp)
target_link_libraries(throng_cpu PUBLIC throng_base PRIVATE hwy::hwy)

# Compiles the step for one instruction set. The remaining arguments are compiler flags.
function(add_cpu_target name)
  add_library(throng_cpu_${name} OBJECT target.cpp)
  target_link_libraries(throng_cpu_${name} PRIVATE throng_settings hwy::hwy)
  target_compile_definitions(throng_cpu_${name} PRIVATE THRONG_ENTRY=run_${name})
  # The agent buffers are reordered as integers and read as floats.
  target_compile_options(throng_cpu_${name} PRIVATE -fno-strict-aliasing ${ARGN})
  if(THRONG_SANITIZE AND ARGN AND NOT THRONG_SANITIZE_TARGETS)
    # These checks would keep every SIMD value in memory, which takes ten times as long to compile.
    # The scalar target has them all, on the same formulas.
    target_compile_options(throng_cpu_${name} PRIVATE -O2 -fno-sanitize-address-use-after-scope
      -fno-sanitize=alignment,nonnull-attribute,null,object-size,pointer-overflow,vptr)
  endif()
  target_sources(throng_cpu PRIVATE $<TARGET_OBJECTS:throng_cpu_${name}>)
endfunction()

add_cpu_target(scalar -DTHRONG_ONE_LANE)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set(sse4 -msse4.2 -maes -mpclmul)
  set(avx2 ${sse4} -mavx2 -mbmi -mbmi2 -mfma -mf16c)
  add_cpu_target(sse4 ${sse4})
  add_cpu_target(avx2 ${avx2})
  add_cpu_target(avx512 ${avx2} -mavx512f -mavx512vl -mavx512dq -mavx512bw)
endif()
