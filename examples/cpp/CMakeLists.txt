cmake_minimum_required(VERSION 3.20)
project(embed LANGUAGES CXX)

if(NOT TARGET throng::throng)
  find_package(throng 0.1 REQUIRED)
endif()

add_executable(embed embed.cpp)
target_link_libraries(embed PRIVATE throng::throng)
