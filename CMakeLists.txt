cmake_minimum_required(VERSION 3.25)
project(throng VERSION 0.1.0 LANGUAGES CXX)

option(THRONG_CUDA "Build the cuda back end, where the CUDA Toolkit is found" ON)
option(THRONG_TESTS "Build the tests and throng-emulated" ON)
option(THRONG_WERROR "Treat compiler warnings as errors" OFF)
set(THRONG_SANITIZE "" CACHE STRING "For -fsanitize, such as address,undefined or thread")
set(THRONG_SANITIZE_TARGETS "" CACHE STRING "Sanitize only these targets; empty for all")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

find_program(CCACHE ccache)
if(CCACHE)
  # Paths below this folder are hashed as relative ones, so all checkouts share one cache.
  set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${CCACHE})
  set(CMAKE_CUDA_COMPILER_LAUNCHER ${CMAKE_CXX_COMPILER_LAUNCHER})
endif()

if(SKBUILD)
  execute_process(COMMAND ${PROJECT_SOURCE_DIR}/requirements/for_pip.sh COMMAND_ERROR_IS_FATAL ANY)
endif()

find_package(fmt REQUIRED)
find_package(TBB REQUIRED)

# What every target of the project compiles with. Equal bits on every machine need each float
# operation rounded on its own, so contraction into FMA is off everywhere, baking included.
add_library(throng_settings INTERFACE)
target_include_directories(throng_settings INTERFACE
  ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src)
target_compile_options(throng_settings INTERFACE
  "$<$<COMPILE_LANGUAGE:CXX>:-ffp-contract=off;-fno-math-errno;-Wall;-Wextra;-Wpedantic;-Wshadow>"
  "$<$<AND:$<COMPILE_LANGUAGE:CXX>,$<BOOL:${THRONG_WERROR}>>:-Werror>")
target_link_libraries(throng_settings INTERFACE fmt::fmt)

if(THRONG_SANITIZE)
  set(sanitize_flags -fsanitize=${THRONG_SANITIZE} -fno-sanitize-recover=all)
  if(NOT THRONG_SANITIZE_TARGETS)
    add_compile_options(${sanitize_flags})
  endif()
  add_link_options(-fsanitize=${THRONG_SANITIZE})
endif()

include(cmake/cuda.cmake)

foreach(part src/base kernels/models kernels/cpu kernels/cuda src/world src/nav src/import src/figure src/scene
        src/bake src/reference src/engine src/verify src/cache src/export src/api viewer src/cli)
  add_subdirectory(${part})
endforeach()

if(SKBUILD OR THRONG_TESTS)
  add_subdirectory(python)
endif()
if(NOT SKBUILD)
  include(cmake/install.cmake)
endif()

if(THRONG_TESTS)
  enable_testing()
  find_package(GTest REQUIRED)
  include(GoogleTest)
  foreach(part standin base import scene cuda engine cache viewer cli ptx)
    add_subdirectory(tests/${part})
  endforeach()
  add_subdirectory(bench)
  add_subdirectory(examples/cpp)
endif()

foreach(target IN LISTS THRONG_SANITIZE_TARGETS)
  # Instrumented code draws false warnings from GCC.
  target_compile_options(${target} PRIVATE ${sanitize_flags} -O1 -g1 -w)
endforeach()
