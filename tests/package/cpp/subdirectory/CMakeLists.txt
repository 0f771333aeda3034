cmake_minimum_required(VERSION 3.21)
project(example LANGUAGES CXX)

add_subdirectory(${PENUMBRA_SOURCE} penumbra)
add_executable(example main.cpp)
target_link_libraries(example PRIVATE penumbra::core)

if(PENUMBRA_BUILD_TESTS OR PENUMBRA_INSTALL)
  message(FATAL_ERROR "Penumbra adds its tests or install rules to the project that includes it")
endif()
