# Enables the CUDA language if there is a toolkit that can build the cuda back end, and then defines
# the target `throng_cuda_settings`. If not, `throng_no_cuda_reason` says why.

set(THRONG_CUDA_ARCHITECTURE "" CACHE STRING
  "Compile for this one architecture, such as 86, to build faster; empty for all from 75 up")

if(NOT THRONG_CUDA)
  set(throng_no_cuda_reason "it was configured with THRONG_CUDA=OFF")
  return()
endif()

if(CMAKE_CUDA_COMPILER)
  set(nvcc ${CMAKE_CUDA_COMPILER})
elseif(DEFINED ENV{CUDACXX})
  set(nvcc $ENV{CUDACXX})
else()
  find_program(nvcc nvcc NO_CACHE HINTS ${CUDAToolkit_ROOT} ENV CUDAToolkit_ROOT ENV CUDA_PATH
    PATHS /usr/local/cuda /opt/cuda PATH_SUFFIXES bin)
endif()
if(NOT nvcc)
  set(throng_no_cuda_reason "no CUDA Toolkit was found when it was configured")
  message(STATUS "No CUDA Toolkit: building without the cuda back end")
  return()
endif()

# A toolkit that is too old, or that refuses the host compiler, must not stop the other back ends.
if(NOT CMAKE_CUDA_HOST_COMPILER)
  set(CMAKE_CUDA_HOST_COMPILER ${CMAKE_CXX_COMPILER})
endif()
if(NOT THRONG_WORKING_NVCC STREQUAL nvcc)
  set(trial ${PROJECT_BINARY_DIR}/CMakeFiles/nvcc_trial)
  file(WRITE ${trial}.cu "#include <span>\nstatic_assert(CUDART_VERSION >= 12040, \"too old\");\n")
  execute_process(
    COMMAND ${nvcc} -std=c++20 -arch=sm_75 -ccbin ${CMAKE_CUDA_HOST_COMPILER} -c ${trial}.cu
            -o ${trial}.o
    RESULT_VARIABLE failed ERROR_VARIABLE complaint OUTPUT_QUIET)
  if(failed)
    set(throng_no_cuda_reason
      "its CUDA Toolkit was too old, or could not compile C++20 with the host compiler")
    message(WARNING "Building without the cuda back end: ${nvcc} is older than 12.4, or cannot "
      "compile C++20 with ${CMAKE_CUDA_HOST_COMPILER}. "
      "CMAKE_CUDA_HOST_COMPILER chooses another.\n${complaint}")
    return()
  endif()
  set(THRONG_WORKING_NVCC ${nvcc} CACHE INTERNAL "")
endif()

if(THRONG_CUDA_ARCHITECTURE)
  set(throng_cuda_architectures ${THRONG_CUDA_ARCHITECTURE})
else()
  # Machine code runs on every later GPU of its major version, so the first of each is enough.
  # But sm_86 and sm_89 have twice the float units of sm_80, which ptxas schedules for.
  execute_process(COMMAND ${nvcc} --list-gpu-code OUTPUT_VARIABLE known COMMAND_ERROR_IS_FATAL ANY)
  string(REGEX MATCHALL "[0-9]+" throng_cuda_architectures "${known}")
  list(FILTER throng_cuda_architectures INCLUDE REGEX "^(75|8[069]|90|[1-9][0-9]0)$")
  list(SORT throng_cuda_architectures COMPARE NATURAL)
endif()
list(TRANSFORM throng_cuda_architectures APPEND -real OUTPUT_VARIABLE CMAKE_CUDA_ARCHITECTURES)
# PTX: the newest is for GPUs yet to come, and throng-ptx executes both.
list(GET throng_cuda_architectures 0 -1 ends)
list(REMOVE_DUPLICATES ends)
list(TRANSFORM ends APPEND -virtual)
list(APPEND CMAKE_CUDA_ARCHITECTURES ${ends})
set(CMAKE_CUDA_RUNTIME_LIBRARY None)  # Each target names its own.

set(CMAKE_CUDA_COMPILER ${nvcc})
enable_language(CUDA)
find_package(CUDAToolkit REQUIRED)

# CMake 3.25.1 does not know nvcc's flag for C++20.
set(CMAKE_CUDA20_STANDARD_COMPILE_OPTION -std=c++20)
set(CMAKE_CUDA20_EXTENSION_COMPILE_OPTION -std=c++20)
set(CMAKE_CUDA_STANDARD 20)

# Equal bits with the CPU need every operation rounded on its own, and subnormal numbers kept.
add_library(throng_cuda_settings INTERFACE)
set(flags --fmad=false --ftz=false --prec-div=true --prec-sqrt=true
  -Xcompiler=-ffp-contract=off,-Wall,-Wextra)
# Source lines in the PTX alone, where they are small. They do not change the code.
list(APPEND flags --generate-line-info -Xptxas=--suppress-debug-info)
if(THRONG_WERROR)
  list(APPEND flags --Werror=all-warnings -Xcompiler=-Werror)
endif()
target_compile_options(throng_cuda_settings INTERFACE "$<$<COMPILE_LANGUAGE:CUDA>:${flags}>")
target_link_libraries(throng_cuda_settings INTERFACE throng_settings)
